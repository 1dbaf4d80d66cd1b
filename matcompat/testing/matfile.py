"""MATLAB's .mat files, read into values that the package's functions take as they are."""

import datetime
import os
import re
import warnings
import zoneinfo
from typing import Any

import numpy as np
import scipy.io
from numpy.typing import NDArray

from matcompat.conventions.errors import DateWarning, InputError, show, warn

_DEALT_WITH = re.compile("timezone|'fmt'|Unknown format")  # among mat-io's warnings
_UTC_OFFSET = re.compile(r"(?:UTC)?([-+])(\d\d?):?(\d\d)?")


def load(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Read a .mat file.

    Files saved with ``-v7`` or earlier need only SciPy. Those saved with ``-v7.3``, and those that
    hold datetime, string or table objects, need the ``mat`` extra.

    Parameters
    ----------
    path : str or path
        The file.

    Returns
    -------
    dict
        The variables. Numbers keep MATLAB's two dimensions, and doubles are float64. A char row or
        one string is a str; a char matrix is a list of str. Cells and string arrays are object
        arrays. A struct is a dict, a struct array a list of dicts, and a table a dict of 1-D
        columns. A datetime is datetime64[ms], on the wall clock of its own time zone.

    Raises
    ------
    InputError
        If the file is no .mat file, or is damaged.
    ImportError
        If the file needs the ``mat`` extra, which is not installed.

    Examples
    --------
    >>> import pathlib, tempfile, scipy.io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "book.mat")
    ...     scipy.io.savemat(path, {"Strike": [76.0, 78.0], "OptSpec": "call"})
    ...     load(path)
    {'Strike': array([[76., 78.]]), 'OptSpec': 'call'}
    """
    path = os.fspath(path)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            is_hdf5 = scipy.io.matlab.matfile_version(path, appendmat=False)[0] == 2
            variables = None if is_hdf5 else _read_with_scipy(path)
            variables, raw = _read_with_matio(path) if variables is None else (variables, {})
        except (ImportError, FileNotFoundError, IsADirectoryError, PermissionError):
            raise
        except Exception as error:  # damaged files fail in every way
            raise InputError(
                f"{show(os.path.basename(path))} must be a whole .mat file, as MATLAB's save or "
                f"Octave's save -v7 writes; reading it gave {type(error).__name__}: {error}"
            ) from error
    messages = dict.fromkeys(str(w.message) for w in caught if issubclass(w.category, UserWarning))
    for message in messages:
        if not _DEALT_WITH.search(message):
            warn(message, UserWarning)
    converter = _Converter(has_zones=any("timezone" in message for message in messages))
    return {
        name: converter.convert(value, raw.get(name))
        for name, value in variables.items()
        if not name.startswith("__")
    }


def _read_with_scipy(path: str) -> dict[str, Any] | None:
    """Return the variables, or None if the file holds objects."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        variables: dict[str, Any] = scipy.io.loadmat(path, appendmat=False, mat_dtype=True)
    if "__function_workspace__" in variables:
        return None
    for warning in caught:
        if str(warning.message).startswith("Unreadable variable"):  # SciPy puts text in its place
            raise ValueError(warning.message)
    if any(issubclass(w.category, np.exceptions.ComplexWarning) for w in caught):
        # mat_dtype restores doubles that were stored as integers, but drops imaginary parts.
        stored = scipy.io.loadmat(path, appendmat=False)
        return {name: _with_imaginary(value, stored[name]) for name, value in variables.items()}
    return variables


def _with_imaginary(typed: Any, stored: Any) -> Any:
    if not isinstance(stored, np.ndarray):
        return typed
    for name in stored.dtype.names or ():
        _with_imaginary(typed[name], stored[name])
    if stored.dtype.kind == "O":
        for index in np.ndindex(stored.shape):
            typed[index] = _with_imaginary(typed[index], stored[index])
    return stored if stored.dtype.kind == "c" else typed


def _read_with_matio(path: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the variables, and the same with objects unconverted, which keep their time zones."""
    try:
        from matio import load_from_mat
    except ImportError:
        raise ImportError(
            f"{show(os.path.basename(path))} is a v7.3 file, or holds objects such as datetime, "
            "string or table. Reading it needs mat-io: pip install mat-io, or install matcompat's "
            "'mat' extra with pip install \".[mat]\" in its folder"
        ) from None
    return load_from_mat(path), load_from_mat(path, raw_data=True)


class _Converter:
    """Walks a variable, and its unconverted twin where there is one."""

    def __init__(self, has_zones: bool) -> None:
        self.has_zones = has_zones

    def convert(self, value: Any, raw: Any) -> Any:
        if getattr(raw, "classname", None) == "datetime":
            return _wall_clock(raw.properties)
        if hasattr(value, "columns"):
            return self._table(value, raw)
        if hasattr(value, "categories"):
            value = np.asarray(value, dtype=object)
            return value.item() if value.size == 1 else value
        if not isinstance(value, np.ndarray):
            return value
        twins = raw if isinstance(raw, np.ndarray) else np.broadcast_to(np.array(None), value.shape)
        match value.dtype.kind:
            case "U":
                rows = value.ravel().tolist()
                return [row.rstrip(" ") for row in rows] if len(rows) > 1 else "".join(rows)
            case "T":
                texts = value.astype(object)
                return texts.item() if texts.size == 1 else texts
            case "V" if value.dtype.names and value.dtype.hasobject:
                pairs = zip(value.ravel(order="F"), np.ravel(twins, order="F"), strict=True)
                structs = [self._struct(record, twin) for record, twin in pairs]
                return structs[0] if len(structs) == 1 else structs
            case "O":
                return self._cells(value, twins)
            case "M" if self.has_zones:
                warn("A datetime in a timetable or map may be in UTC, not its zone", DateWarning)
        return np.asarray(value)

    def _struct(self, record: Any, twin: Any) -> dict[str, Any]:
        return {
            name: self.convert(record[name], None if twin is None else twin[name])
            for name in record.dtype.names
        }

    def _cells(self, cells: NDArray[Any], twins: Any) -> Any:
        if cells.size == 1 and cells.item() is None:  # a struct without fields
            return {}
        result = np.empty(cells.shape, dtype=object)
        for index in np.ndindex(cells.shape):
            result[index] = self.convert(cells[index], twins[index])
        return result

    def _table(self, frame: Any, raw: Any) -> dict[str, Any]:
        twins = {}
        if getattr(raw, "classname", None) == "table":
            names = (name.item() for name in raw.properties["varnames"].flat)
            twins = dict(zip(names, raw.properties["data"].flat, strict=True))
        if frame.index.dtype.kind in "Mm":  # a timetable's row times
            frame = frame.reset_index()
        columns = {}
        for name in frame.columns:
            column, twin = np.asarray(frame[name]), twins.get(name)
            if getattr(twin, "classname", None) == "datetime":
                columns[name] = _wall_clock(twin.properties).ravel()  # type: ignore[union-attr]
            elif isinstance(twin, np.ndarray) and twin.dtype.kind == "O":
                columns[name] = self._cells(column, twin.ravel())
            else:
                columns[name] = self.convert(column, None)
        return columns


def _wall_clock(properties: dict[str, Any]) -> NDArray[np.datetime64]:
    """Return a datetime object's values. MATLAB stores milliseconds since 1970, in UTC if zoned."""
    milliseconds = np.rint(np.real(properties.get("data", np.empty((0, 0))))).astype(np.float64)
    known = np.isfinite(milliseconds)
    zone_name = "".join(np.ravel(properties.get("tz", [])))
    if zone_name:
        zone = _zone(zone_name)
        epoch = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
        unit = datetime.timedelta(milliseconds=1)
        distinct, codes = np.unique(milliseconds[known], return_inverse=True)
        local = [(epoch + ms * unit).astimezone(zone) for ms in distinct.tolist()]
        clocks = [(moment.replace(tzinfo=datetime.UTC) - epoch) / unit for moment in local]
        milliseconds[known] = np.array(clocks)[codes]
    moments = np.where(known, milliseconds, 0).astype(np.int64).astype("datetime64[ms]")
    moments[~known] = np.datetime64("NaT", "ms")
    return moments


def _zone(name: str) -> datetime.tzinfo:
    try:
        if match := _UTC_OFFSET.fullmatch(name):
            offset = datetime.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
            return datetime.timezone(offset if match[1] == "+" else -offset)
        return zoneinfo.ZoneInfo(name)
    except (ValueError, OSError, zoneinfo.ZoneInfoNotFoundError):
        raise InputError(
            f"A datetime's time zone must be an IANA name or an offset; got {show(name)}. "
            "In MATLAB, set its TimeZone to '' before saving, which keeps the wall clock"
        ) from None
