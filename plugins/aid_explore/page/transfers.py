"""Files on their way between the browser and the server. page.js is the other end."""

import base64

import aidcore as aid
from aid_explore.model.downloads import Download
from aid_explore.model.origins import Contents
from aid_explore.page.channel import Channel
from aidcore.extend import printable

MOST_BYTES = 50 * 2**20
LONGEST_NAME = 200


def send_download(channel: Channel, file: Download) -> None:
    channel.call("save", file.name, base64.b64encode(file.data).decode())
    channel.flush()


def unpack_upload(name: str, encoded: str | None) -> Contents:
    """The browser sends None in place of contents that are too large."""
    name = printable(name[-LONGEST_NAME:])
    if encoded is None or len(data := base64.b64decode(encoded)) > MOST_BYTES:
        raise aid.LimitError(
            f"{name}: larger than the page's limit of {MOST_BYTES // 2**20} MiB. "
            "Compress it, or open it with `aid explore FILE`."
        )
    return Contents(name, data)
