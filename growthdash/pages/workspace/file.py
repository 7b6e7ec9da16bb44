"""The workspace file: a zip of `workspace.json` and, if wished, the data.

An upload's id gives access to it, so it is never written. It is replaced by a stand-in of the
same form, and opening the file replaces that by the id of a new upload. Only a data set that the
server offers to everyone keeps its id, when the data are left out, so that it is found again.
"""

import contextlib
import io
import json
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from growthdash import __version__
from growthdash.errors import InputError
from growthdash.pages.page import Query
from growthdash.pages.workspace._versions import VERSION, upgraded
from growthdash.runtime import uploads
from growthdash.tables import limits

_FORMAT = "growthdash-workspace"
_MANIFEST = "workspace.json"
MAX_SETTINGS_BYTES = 1_000_000
_MAX_FILES = 20
# A page opens by its address, and the server takes none much longer.
_LONGEST_ADDRESS = 100_000
# With its settings and packing, a workspace must itself pass as an upload.
_MAX_DATA_BYTES = limits.MAX_FILE_BYTES - 10 * MAX_SETTINGS_BYTES
# Only these settings name files. Elsewhere, the like of an id is a user's name for a fish or haul.
_FILE_KEYS = ("data", "cpue", "driver")
# What zipfile raises for a cut, altered or encrypted archive.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class PageSettings:
    """A page, named as in its address, and the query of that address."""

    page: str
    settings: Query


@dataclass(frozen=True)
class Opened:
    """The page to show comes last. `missing` names, by stand-in, the data that were left out."""

    pages: list[PageSettings]
    missing: dict[str, str]


def read_pages(entries: object, names: Collection[str]) -> list[PageSettings]:
    """The settings in a JSON list, each for one of the pages called `names`."""
    if not isinstance(entries, list):
        raise _damaged("it has no list of pages")
    pages = []
    for entry in entries:
        match entry:
            case {"page": str(page), "settings": dict(settings)} if all(
                map(_is_texts, settings.values())
            ):
                if page not in names:
                    raise InputError(f"This growthdash has no page “{page}”, as the workspace has.")
                _check_address(page, settings)
                pages.append(PageSettings(page, settings))
            case _:
                raise _damaged("a page lacks its name, or its settings are not lists of text")
    return pages


def used_files(pages: Sequence[PageSettings]) -> tuple[list[uploads.Upload], int]:
    """The uploads that the settings refer to, and how many more have expired or been deleted."""
    ids = _ids(pages)
    if len(ids) > _MAX_FILES:
        raise InputError(f"A workspace can refer to at most {_MAX_FILES} data files.")
    found = []
    for upload_id in ids:
        with contextlib.suppress(InputError):
            found.append(uploads.find(upload_id))
    return found, len(ids) - len(found)


def write_workspace(pages: Sequence[PageSettings], *, with_data: bool) -> Iterator[bytes]:
    """The file's bytes, block by block. Any refusal comes before the first block is asked for."""
    found = {upload.id: upload for upload in used_files(pages)[0]}
    included = found if with_data else {}
    _check_data_size(sum(upload.path.stat().st_size for upload in included.values()))
    public = set() if with_data else {upload.id for upload in uploads.offered()}
    stand_ins = {
        old: old if old in public else f"{number:032x}" for number, old in enumerate(_ids(pages), 1)
    }
    manifest = {
        "format": _FORMAT,
        "version": VERSION,
        "saved_by": f"growthdash {__version__}",
        "pages": [vars(page) for page in _with_ids(pages, stand_ins)],
        "files": [
            {
                "id": new,
                "name": found[old].name if old in found else "a deleted file",
                "included": old in included,
            }
            for old, new in stand_ins.items()
        ],
    }
    text = json.dumps(manifest, indent=1)
    if len(text) > MAX_SETTINGS_BYTES:
        raise InputError("These settings are too long for a workspace. Reset one of the pages.")
    return _zipped(text, {_member(stand_ins[old]): each.path for old, each in included.items()})


def open_workspace(path: Path, names: Collection[str]) -> Opened:
    """Read a workspace for the pages called `names`. Its data become uploads: all, or none."""
    saved: dict[str, str] = {}
    try:
        with _archive(path) as archive:
            manifest = _manifest(archive)
            pages = [
                PageSettings(each.page, upgraded(each.page, each.settings, manifest["version"]))
                for each in read_pages(manifest.get("pages"), names)
            ]
            included, missing = _files(manifest.get("files"))
            if not {*_ids(pages)} <= {*included, *missing}:
                raise _damaged("a page uses a data file that it does not list")
            _check_data_size(sum(_entry(archive, _member(each)).file_size for each in included))
            for stand_in, name in included.items():
                with archive.open(_member(stand_in)) as stream:
                    saved[stand_in] = uploads.save(stream, name).id
    except BaseException as error:
        for upload_id in saved.values():
            uploads._remove(upload_id)
        if isinstance(error, _DAMAGE) and not isinstance(error, InputError):
            raise _damaged("its contents do not unpack as they were saved") from error
        raise
    for upload in uploads.offered():
        missing.pop(upload.id, None)
    return Opened(_with_ids(pages, saved), missing)


def _archive(path: Path) -> zipfile.ZipFile:
    if zipfile.is_zipfile(path):
        return zipfile.ZipFile(path)
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            raise _damaged("its end is missing, perhaps from a download that broke off")
    raise InputError("This is not a workspace file, which has a name ending in .growthdash.")


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    if _MANIFEST not in archive.namelist():
        raise InputError(f"This is not a workspace file: it holds no {_MANIFEST}.")
    if _entry(archive, _MANIFEST).file_size > MAX_SETTINGS_BYTES:
        raise _damaged(f"its {_MANIFEST} is too large")
    try:
        manifest = json.loads(archive.read(_MANIFEST))
    except json.JSONDecodeError as error:
        raise _damaged(f"its {_MANIFEST} is not valid JSON ({error})") from error
    if not isinstance(manifest, dict) or manifest.get("format") != _FORMAT:
        raise InputError(f'This is not a workspace file: it lacks "format": "{_FORMAT}".')
    version = manifest.get("version")
    if type(version) is not int or version < 1:
        raise _damaged("it has no format version")
    if version > VERSION:
        raise InputError(
            f"This workspace has format version {version}, from a newer growthdash. This one reads "
            f"up to version {VERSION}: update growthdash to open it."
        )
    return manifest


def _files(entries: object) -> tuple[dict[str, str], dict[str, str]]:
    """The names, by stand-in, of the files that are included and of those that are not."""
    if not isinstance(entries, list) or len(entries) > _MAX_FILES:
        raise _damaged(f"it needs a list of at most {_MAX_FILES} files")
    names: dict[bool, dict[str, str]] = {True: {}, False: {}}
    for entry in entries:
        match entry:
            case {"id": str(key), "name": str(name), "included": bool(held)} if (
                uploads.is_upload_id(key)
            ):
                names[held][key] = name
            case _:
                raise _damaged("a file lacks its id or name, or does not say if it is included")
    return names[True], names[False]


def _entry(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    if name not in archive.namelist():
        raise _damaged("a data file that it lists is not in it")
    entry = archive.getinfo(name)
    # zipfile unpacks the other methods without regard to the stated size.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _damaged("it is packed by a method other than deflate")
    return entry


def _check_address(page: str, settings: Query) -> None:
    if len(urlencode(settings, doseq=True, errors="replace")) > _LONGEST_ADDRESS:
        key = max(settings, key=lambda key: sum(len(key + text) for text in settings[key]))
        raise InputError(
            f"The settings of the page “{page}” are too long for its address: "
            f"“{key[:40]}” has {len(settings[key]):,} value(s)."
        )


def _check_data_size(size: int) -> None:
    if size > _MAX_DATA_BYTES:
        limit = f"{_MAX_DATA_BYTES / 1e6:g} MB"
        raise InputError(f"A workspace holds at most {limit} of data. Save it without the data.")


def _damaged(cause: str) -> InputError:
    return InputError(f"This workspace is damaged: {cause}.")


def _is_texts(values: object) -> bool:
    return isinstance(values, list) and all(isinstance(value, str) for value in values)


def _member(stand_in: str) -> str:
    return f"data/{stand_in}"


def _ids(pages: Sequence[PageSettings]) -> list[str]:
    texts = (text for page in pages for key in _FILE_KEYS for text in page.settings.get(key, ()))
    return list(dict.fromkeys(filter(uploads.is_upload_id, texts)))


def _with_ids(pages: Sequence[PageSettings], new: Mapping[str, str]) -> list[PageSettings]:
    def swapped(settings: Query) -> Query:
        keys = settings.keys() & _FILE_KEYS
        return settings | {key: [new.get(text, text) for text in settings[key]] for key in keys}

    return [PageSettings(each.page, swapped(each.settings)) for each in pages]


class _Outbox(io.RawIOBase):
    """Holds what zipfile writes until it is sent, so that no copy of the data is made on disk."""

    def __init__(self) -> None:
        self._blocks: list[bytes] = []

    def write(self, block: Any) -> int:
        self._blocks.append(bytes(block))
        return len(block)

    def take(self) -> bytes:
        blocks, self._blocks = self._blocks, []
        return b"".join(blocks)


def _zipped(manifest: str, members: Mapping[str, Path]) -> Iterator[bytes]:
    outbox = _Outbox()
    with zipfile.ZipFile(outbox, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_MANIFEST, manifest)
        for name, path in members.items():
            with path.open("rb") as source, archive.open(name, "w") as target:
                while block := source.read(1 << 20):
                    target.write(block)
                    yield outbox.take()
    yield outbox.take()
