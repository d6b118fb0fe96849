"""Indexes and searches a site with Omega, Xapian's site search: omindex, and the CGI program run directly."""

import functools
import json
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Literal
from urllib.parse import urlencode

from . import cache
from .messages import QualityError, note
from .pages import page_of_url
from .processes import run
from .sites import Site

Operator = Literal["and", "or"]

MAX_DEPTH = 1000
_MIN_DEPTH = 10
_CGI_PROGRAM = Path("/usr/lib/cgi-bin/omega/omega")
# A bare word is sought in the text, the title (S), the topic (B) and the file's name (F), as on Omega's stock
# search page. The answer has a URL on each line and then any error, which is known only after the match.
_TEMPLATE = "$setmap{prefix,,$split{ S B F}}$hitlist{$field{url}\n}error:$error"


@functools.cache
def version() -> str:
    return run(["omindex", "--version"]).split()[-1]


def index(site: Site, pages: Sequence[str]) -> Path:
    """Indexes just the pages that Ragno fetched, so that both engines choose among the same ones."""
    folder = site.store / "omega"

    def build_index() -> None:
        note(f"{site.name}: indexing with Omega")
        mirror = folder / "mirror"
        for page in pages:
            if (site.root / page).is_file():
                (mirror / page).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(site.root / page, mirror / page)
        run(["omindex", "--db", folder / "default", "--url", "/", "--stemmer", "english", mirror])
        shutil.rmtree(mirror)
        (folder / "run").write_text(_TEMPLATE)
        (folder / "omega.conf").write_text("database_dir .\ntemplate_dir .\n")

    cache.ensure(folder, cache.digest([site.stamp, version(), _TEMPLATE, *pages]), build_index)
    return folder


def search(folder: Path, texts: Sequence[str], operator: Operator, depth: int) -> list[list[str]]:
    """Returns a ranking for each query. Each takes a process, so the rankings are kept with the index."""
    kept = folder / f"rankings-{operator}-{depth}.json"
    rankings: dict[str, list[str]] = json.loads(kept.read_text()) if kept.exists() else {}
    if new := {text: _ask(folder, text, operator, depth) for text in texts if text not in rankings}:
        rankings |= new
        draft = kept.with_suffix(".draft")
        draft.write_text(json.dumps(rankings))
        draft.replace(kept)
    return [rankings[text] for text in texts]


def _ask(folder: Path, text: str, operator: Operator, depth: int) -> list[str]:
    parameters = {"P": text, "DEFAULTOP": operator, "HITSPERPAGE": max(depth, _MIN_DEPTH), "FMT": "run"}
    environment = {
        "OMEGA_CONFIG_FILE": "omega.conf",
        "REQUEST_METHOD": "GET",
        "QUERY_STRING": urlencode(parameters),
    }
    body = run([_CGI_PROGRAM], folder=folder, environment=environment).partition("\n\n")[2]
    urls, _, error = body.strip().rpartition("\n")
    # A query that Omega cannot parse has an empty answer. Any other error would make its figures false.
    if error != "error:" and not error.startswith("error:Syntax"):
        raise QualityError(f"Omega failed on {text!r}: {body.strip()[:200]}")
    return [page_of_url(url) for url in urls.splitlines()][:depth]
