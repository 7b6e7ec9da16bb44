"""Which uploads a stored result may hold the contents of, so that Delete can remove it too.

This is read from the arguments of the work, so no analysis has to declare it. Arguments that name
uploads tie a result to those. Arrays may have come from any file, so such a result goes whenever
one is deleted. Work on parameters alone holds nobody's data.
"""

import hashlib
import re

_QUOTED_ID = re.compile(rb'"([0-9a-f]{32})"')
_MOST_NAMED = 4
_NO_FILE = ".none"


def label(arguments: bytes) -> str:
    """The ending for the name of what is computed from these `codec.encode`d arguments."""
    description, _, arrays = arguments[4:].partition(b"\n")
    ids = sorted(set(_QUOTED_ID.findall(description)))
    if arrays or len(ids) > _MOST_NAMED:
        return ""
    return "".join(_mark(each.decode()) for each in ids) or _NO_FILE


def may_hold(name: str, upload_id: str) -> bool:
    """Whether a name that ends in a `label` has to go with this upload."""
    return "." not in name or _mark(upload_id) in name


def may_hold_any(name: str) -> bool:
    return not name.endswith(_NO_FILE)


def _mark(upload_id: str) -> str:
    # The id itself gives access to the upload.
    return "." + hashlib.sha256(upload_id.encode()).hexdigest()[:12]
