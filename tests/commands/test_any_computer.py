"""Commands on Windows's shell and code pages, and on a full disk."""

import errno
import io
import os
import re
import shlex
import sys

import pytest

from growthdash.analyses._quoting import command_line
from growthdash.commands._output import write_output
from growthdash.commands._spelling import spell_out
from growthdash.errors import InputError

USUAL = [
    "Species=Gadus morhua",
    "Length (mm)",
    "Søren's a.csv",
    "a&b|c<d>^",
    "C:\\my\\a.csv",
    "",
]
AWKWARD = ['5" mesh', "$HOME", "`a`", "%PATH%", "a\\", 'a\\"b', "\\\\server\\a b", "a!b", "5% & 6%"]


def as_cmd_reads(line):
    """cmd.exe's pass, then Microsoft's rules for a C program's arguments."""
    assert "%PATH%" not in line
    pieces = line.split('"')
    assert not any(re.search(r"[&|<>()']", outside) for outside in pieces[::2])
    pieces[::2] = [re.sub(r"\^(.)", r"\1", outside) for outside in pieces[::2]]
    rest, words, quoted = '"'.join(pieces), [""], False
    while rest:
        if found := re.match(r'(\\+)"', rest):
            pairs, odd = divmod(len(found[1]), 2)
            words[-1] += "\\" * pairs + '"' * odd
            rest = rest[len(found[1]) + odd :]
        elif quoted and rest.startswith('""'):
            words[-1], rest = words[-1] + '"', rest[2:]
        else:
            sign, rest = rest[0], rest[1:]
            if sign == '"':
                quoted = not quoted
            elif sign == " " and not quoted:
                words.append("")
            else:
                words[-1] += sign
    return words


def test_one_line_serves_cmd_and_the_unix_shells():
    line = command_line(["growthdash", "--ages=1-6", *USUAL])
    assert line.startswith('growthdash --ages=1-6 "Species=Gadus morhua" ')
    assert as_cmd_reads(line) == shlex.split(line) == ["growthdash", "--ages=1-6", *USUAL]


@pytest.mark.parametrize(("platform", "read"), [("win32", as_cmd_reads), ("linux", shlex.split)])
def test_words_on_which_shells_differ_follow_this_computers(monkeypatch, platform, read):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        line = command_line(AWKWARD)
    assert read(line) == AWKWARD


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "Linf t0 phi zeta DeltaAIC >= -1 ± Søren Lódz"),
        ("utf-8", "L∞ t₀ ϕ ζ ΔAIC ≥ −1 ± Søren Lódź"),
    ],
)
def test_signs_that_an_encoding_lacks_are_spelt_out(encoding, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    spell_out(stream)
    stream.write("L∞ t₀ ϕ ζ ΔAIC ≥ −1 ± Søren Lódź")
    stream.seek(0)
    assert stream.buffer.getvalue().decode(encoding) == expected


def test_an_output_that_fails_on_a_full_disk_does_not_block_the_retry(tmp_path, monkeypatch):
    def fail(_file):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch, pytest.raises(InputError, match="the disk is full"):
        patch.setattr(os, "fsync", fail)
        write_output(tmp_path / "traits.csv", b"a", replace=False)
    write_output(tmp_path / "traits.csv", b"b", replace=False)
    with pytest.raises(InputError, match="exists"):
        write_output(tmp_path / "traits.csv", b"c", replace=False)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"b"]
