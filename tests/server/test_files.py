"""The route that reads a file for a page."""

import httpx

TABLE = "week,Ann,Bob\n2027-05-03,3,1\n2027-05-10,1,1\n"


def read(server, content, **options):
    return httpx.post(f"{server.url}/api/v1/files/read", content=content, params=options, timeout=60)


def test_a_file_is_read_as_cells(server):
    report = read(server, TABLE, whole_cells=True).json()
    assert report["cake"] == {"start": "2027-05-03", "end": "2027-05-17", "cells": 2}
    assert [person["values"] for person in report["people"]] == [[0.75, 0.25], [0.5, 0.5]]
