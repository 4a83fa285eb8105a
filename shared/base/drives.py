"""Whether a folder is on a network drive, where SQLite's write-ahead log is unsafe."""

import sys
from pathlib import Path

import psutil

_NETWORK_FILE_SYSTEMS = {"nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "afs", "webdav", "fuse.sshfs"}


def is_on_a_network_drive(folder: Path) -> bool:
    folder = folder.resolve()
    if sys.platform == "win32":
        return folder.drive.startswith("\\\\")  # a mapped drive's letter resolves to its share
    mounts = [each for each in psutil.disk_partitions(all=True) if folder.is_relative_to(each.mountpoint)]
    # Of several at one place, the last hides the others.
    nearest = max(reversed(mounts), key=lambda each: len(each.mountpoint), default=None)
    return nearest is not None and nearest.fstype in _NETWORK_FILE_SYSTEMS
