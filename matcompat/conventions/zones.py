"""The wall clock of dates that carry a time zone, whichever library holds them."""

import datetime
import re
import zoneinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.errors import ArgumentError

_UTC_OFFSET = re.compile(r"(?:UTC)?([-+])(\d\d?):?(\d\d)?")
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
_DAY = 86_400
# Python's calendar, less a margin, in seconds since 1970. Beyond it a zone's offset stays as it is.
_KNOWN_SECONDS = (-719_160 * _DAY, 2_932_894 * _DAY)


def zone_of(container: Any) -> str | datetime.tzinfo | None:
    """Return the zone in the type of a pandas, polars or pyarrow column, without importing them."""
    kind = getattr(container, "dtype", None)
    if isinstance(kind, np.dtype):
        return None
    if kind is None:
        kind = getattr(container, "type", None)
    for wrapped in ("pyarrow_dtype", "value_type", "inner"):
        kind = getattr(kind, wrapped, kind)
    zone = getattr(kind, "tz", None) or getattr(kind, "time_zone", None)
    return zone if isinstance(zone, str | datetime.tzinfo) else None


def wall_clock(
    name: str, utc: NDArray[np.datetime64], zone: str | datetime.tzinfo
) -> NDArray[np.datetime64]:
    """Return moments in UTC as the clocks of a zone show them."""
    rules = _read_zone(name, zone) if isinstance(zone, str) else zone
    if np.datetime_data(utc.dtype)[0] == "ns":  # whose range the offset could leave
        utc = utc.astype("datetime64[us]")

    def offsets_at(seconds: NDArray[np.int64]) -> NDArray[np.int64]:
        distinct, places = np.unique(seconds, return_inverse=True)
        moments = (_EPOCH + datetime.timedelta(seconds=second) for second in distinct.tolist())
        found = [moment.astimezone(rules).utcoffset() or datetime.timedelta() for moment in moments]
        return np.array([offset.total_seconds() for offset in found], dtype=np.int64)[places]

    seconds = utc.ravel().astype("datetime64[s]").view(np.int64).clip(*_KNOWN_SECONDS)
    # An offset is looked up for each day, and for each moment only on a day when it changes.
    midnight = seconds - seconds % _DAY
    offsets = offsets_at(midnight)
    changes = offsets != offsets_at(midnight + _DAY)
    offsets[changes] = offsets_at(seconds[changes])
    return np.asarray(utc + offsets.reshape(utc.shape).astype("timedelta64[s]"))


def _read_zone(name: str, zone: str) -> datetime.tzinfo:
    try:
        if match := _UTC_OFFSET.fullmatch(zone):
            offset = datetime.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
            return datetime.timezone(offset if match[1] == "+" else -offset)
        return datetime.UTC if zone == "UTC" else zoneinfo.ZoneInfo(zone)
    except (ValueError, OSError, zoneinfo.ZoneInfoNotFoundError):
        rule = "must have a time zone that is a known IANA name or an offset, or have none"
        raise ArgumentError(name, rule, zone) from None
