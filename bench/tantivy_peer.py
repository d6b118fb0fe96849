"""Times Tantivy on the pages and the queries that search_bench has written to a folder."""

import sys
import time
from pathlib import Path
from statistics import fmean

import tantivy

# The queries take turns in this order. Their first half warms the engine, and the second is timed.
KINDS = ("rare word", "common word", "several words", "phrase")


def open_index(folder: Path) -> tantivy.Index:
    """Indexes stems with positions, as Ragno does, unless that is done already."""
    place = folder / "tantivy"
    if place.exists():
        return tantivy.Index.open(str(place))
    place.mkdir()
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("url", stored=True, tokenizer_name="raw")
    schema.add_text_field("title", stored=True, tokenizer_name="en_stem")
    schema.add_text_field("body", tokenizer_name="en_stem")
    index = tantivy.Index(schema.build(), str(place))
    writer = index.writer(heap_size=2_000_000_000, num_threads=1)  # So that there are few segments.
    with (folder / "pages.tsv").open(encoding="utf-8", errors="replace") as pages:
        for number, line in enumerate(pages):
            title, body = line.split("\t", 1)
            writer.add_document(tantivy.Document(url=f"http://bench.test/{number}", title=title, body=body))
    writer.commit()
    writer.wait_merging_threads()
    index.reload()
    return index


def report(name: str, milliseconds: list[float]) -> None:
    p99 = sorted(milliseconds)[len(milliseconds) * 99 // 100]
    print(f"{name:<14} Tantivy: mean {fmean(milliseconds):6.2f} ms   99th {p99:6.2f} ms")


def main() -> None:
    folder = Path(sys.argv[1])
    index = open_index(folder)
    searcher = index.searcher()
    milliseconds = []
    unanswered = 0
    for text in (folder / "queries.txt").read_text(encoding="utf-8").splitlines():
        started = time.perf_counter()
        query = index.parse_query(
            text, ["title", "body"], field_boosts={"title": 3.0}, conjunction_by_default=True
        )
        results = [searcher.doc(address) for _, address in searcher.search(query, 10, count=False).hits]
        milliseconds.append(1000 * (time.perf_counter() - started))
        unanswered += not results
    if unanswered * 100 > len(milliseconds):
        sys.exit(f"{unanswered} queries found nothing in Tantivy")
    timed = milliseconds[len(milliseconds) // 2 :]
    for offset, kind in enumerate(KINDS):
        report(kind, timed[offset :: len(KINDS)])
    report("all", timed)


if __name__ == "__main__":
    main()
