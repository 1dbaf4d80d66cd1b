"""The `matcompat verify` command: file readers, replay, findings and the report. Internal."""
