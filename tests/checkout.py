"""Copies of the project, for tests that change or install it."""

import shutil
from pathlib import Path

ROOT = Path(__file__).parents[1]


def copy_project(target):
    ignore = shutil.ignore_patterns(".*", "_build", "__pycache__", "dist")
    return Path(shutil.copytree(ROOT, target, ignore=ignore))
