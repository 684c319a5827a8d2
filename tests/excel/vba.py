"""Reading VBA back from a file, and as each of Excel's compilers sees it."""

import re
from pathlib import Path

from oletools.olevba import VBA_Parser

PLATFORMS = {
    "Win32": {"VBA7": 1, "Win32": 1, "Win64": 0, "Mac": 0},
    "Win64": {"VBA7": 1, "Win32": 1, "Win64": 1, "Mac": 0},
    "Mac": {"VBA7": 1, "Win32": 0, "Win64": 1, "Mac": 1},
}


def modules_of(path: Path) -> dict[str, str]:
    parser = VBA_Parser(str(path))
    try:
        return {Path(name).stem: code for _, _, name, code in parser.extract_macros()}
    finally:
        parser.close()


def compiled_for(platform: str, code: str) -> str:
    """Only the lines that the platform's #If keeps."""
    kept, branches = [], []
    for line in code.splitlines():
        if test := re.fullmatch(r"\s*#If (\w+) Then", line):
            branches.append(PLATFORMS[platform][test[1]])
        elif line.strip() == "#Else":
            branches[-1] = not branches[-1]
        elif line.strip() == "#End If":
            branches.pop()
        elif all(branches):
            kept.append(line)
    assert not branches
    return "\n".join(kept) + "\n"
