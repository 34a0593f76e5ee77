import pytest

import nx_hypermod as hm


@pytest.fixture
def read(tmp_path):
    """`hm.read` of a file with this content."""

    def read_content(content, name="data.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return hm.read(tmp_path / name, **options)

    return read_content
