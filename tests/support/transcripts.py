"""Editing transcripts as a forger would."""

import hashlib
import json


def records_of(transcript):
    return [
        json.loads(line)
        for line in (transcript.splitlines() if isinstance(transcript, bytes) else transcript)
    ]


def rechained(records):
    """Recompute the hashes as docs/reference/transcript.md describes them."""
    digest, out = "", []
    for seq, record in enumerate(records):
        record = {key: value for key, value in record.items() if key != "hash"} | (
            {"seq": seq} if seq else {}
        )
        text = json.dumps(record, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        digest = hashlib.sha256((digest + text).encode()).hexdigest()
        out.append(json.dumps(record | {"hash": digest}))
    return out
