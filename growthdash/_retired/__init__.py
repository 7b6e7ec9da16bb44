"""Released names that growthdash itself no longer uses, kept for programs that do.

Each class holds the names of one module, which `_aliases.py` hands out as that module's own.
"""
