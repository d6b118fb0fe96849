"""The readers of query files, judged collections, the manuals' indexes, runs and search flags."""

import gzip
import io
import zlib
from collections.abc import Callable, Mapping
from contextlib import redirect_stderr
from pathlib import Path

from scratch import ScratchTest
from search_quality.documents import Document, read_documents
from search_quality.evaluation import SearchSettings
from search_quality.judgements import judged_queries, plain_words, read_qrels, read_topics
from search_quality.messages import InputError, QualityError
from search_quality.names import name_queries
from search_quality.options import search_settings
from search_quality.pages import page_of_document, page_of_url
from search_quality.queries import Query, read_query_file
from search_quality.ragno import rankings_of_run


class ReaderTest(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        for page in ("tea.html", "cake.html", "shop/index.html"):
            self.write(page, "")

    def assert_refuses(self, reader: Callable[[Path], object], cases: Mapping[str | bytes, str]) -> None:
        """Each case is a file's content, and how the message goes on after the file's name."""
        for content, message in cases.items():
            with self.subTest(content):
                path = self.write("input", content)
                with self.assertRaises(InputError) as caught:
                    reader(path)
                self.assertIn(f"{path}{message}", str(caught.exception))


class QueryFileTest(ReaderTest):
    def read(self, content: str | bytes) -> list[Query]:
        return read_query_file(self.write("queries.tsv", content), self.folder)

    def test_with_classes(self) -> None:
        self.assertEqual(
            self.read("typo\tgrean  tea\ttea.html#green /shop/\n"),
            [Query("grean tea", {"tea.html": 1, "shop/index.html": 1}, "typo")],
        )

    def test_as_people_save_them(self) -> None:
        text = "# Drinks\r\n\r\ncafé\ttea.html\t\r\n \t\r\n#include\tcake.html"
        expected = [Query("café", {"tea.html": 1}), Query("#include", {"cake.html": 1})]
        for content in (
            text.encode("utf-8-sig"),
            text.encode("utf-16"),
            text.replace("\n", "").encode(),
            gzip.compress(text.encode()),
        ):
            with self.subTest(content):
                self.assertEqual(self.read(content), expected)

    def test_a_phrase_keeps_its_quotes_and_loses_those_of_a_spreadsheet(self) -> None:
        queries = self.read('"green tea"\ttea.html\n"""green tea"" pot"\ttea.html\n"a" "b"\ttea.html\n')
        self.assertEqual([query.text for query in queries], ['"green tea"', '"green tea" pot', '"a" "b"'])

    def test_faults(self) -> None:
        self.assert_refuses(
            lambda path: read_query_file(path, self.folder),
            {
                "\n# Nothing yet\n": ": the file has no entries",
                "tea tea.html": ", line 1: expected query<TAB>pages or class<TAB>query<TAB>pages",
                "a\ttea\ttea.html\r\n\r\ntea\ttea.html": ", line 3: expected class<TAB>query<TAB>pages like",
                "a\t\ttea.html": ", line 1: the query is empty",
                "\ttea\ttea.html": ", line 1: the class is empty",
                "tea\ttea.html pot.html": ", line 1: the site has no page 'pot.html'",
                b"tea\ttea.html\ncaf\xe9\ttea.html": ", line 2: the text is not UTF-8",
                gzip.compress(b"tea\ttea.html")[:-9]: ": the gzip data is damaged",
            },
        )

    def test_a_missing_file(self) -> None:
        with self.assertRaisesRegex(InputError, "absent.tsv: cannot be read: No such file"):
            read_query_file(self.folder / "absent.tsv", self.folder)


class DocumentsTest(ReaderTest):
    def read(self, content: str) -> dict[str, Document]:
        return read_documents(self.write("documents", content))

    def test_smart_citations_run_from_the_later_record_to_the_earlier(self) -> None:
        documents = self.read(
            ".I 1\n.T\nOn\n tea\n.B\nMay, 1961\n.N\nclerk's note\n.X\n1 5 1\n2 5 1\n2 5 1\n3 4 1\n9 5 1\n"
            ".I 002\n.W\nCake.\n.B\nApril, 1961\n.X\n1 5 2\n"
            ".I 3\n.K\nbuns\n.A\nBaker, A.\n.X\n.\n"
        )
        self.assertEqual(
            documents,
            {
                "1": Document("On tea", ("May, 1961",), cites=("2",)),
                "2": Document("", ("April, 1961", "Cake.")),
                "3": Document("", ("Baker, A.", "buns")),
            },
        )

    def test_trec(self) -> None:
        documents = self.read(
            "<DOC>\n<DOCNO> A-1 </DOCNO>\n<HEADLINE>Tea</HEADLINE>\n<TEXT>\nTea &amp;\ncake</TEXT>\n</DOC>\n"
            "<doc><docno>A-2</docno>1 < 2</doc>\n"
        )
        self.assertEqual(
            documents, {"A-1": Document("Tea", ("Tea & cake",)), "A-2": Document("", ("1 < 2",))}
        )

    def test_tabbed(self) -> None:
        documents = self.read("a\tGreen tea\nb\tCake\tWith jam\n")
        self.assertEqual(documents, {"a": Document("", ("Green tea",)), "b": Document("Cake", ("With jam",))})

    def test_faults(self) -> None:
        self.assert_refuses(
            read_documents,
            {
                ".I 1\nTea": ", line 2: this text is in no field",
                ".I 1\n.W\nTea\n.I": ", line 4: the record has no id",
                ".I 1\n.I 01": ", line 2: the id 01 is used twice",
                ".I 1\n.X\n2 5": ", line 3: expected three numbers",
                "<DOC>\nTea\n</DOC>": ", line 1: the document has no <DOCNO>",
                "<DOC>\n<DOCNO>1</DOCNO>\n<DOC>\n</DOC>": ", line 1: this <DOC> has no </DOC>",
                "<DOC><DOCNO>1</DOCNO></DOC>\nTea": ", line 2: expected <DOC>",
                "Just prose": ", line 1: expected id<TAB>text",
                "two words\tTea": ", line 1: an id must be one word",
            },
        )


class JudgementsTest(ReaderTest):
    def join(self, qrels: Path) -> list[Query]:
        topics = {"1": "tea", "2": "cake", "3": "buns"}
        return judged_queries(topics, read_qrels(qrels), lambda key: f"{key}.html", self.folder)

    def test_topics(self) -> None:
        smart = self.write(
            "smart", ".I 1\r\n.W\r\n Green\r\ntea\r\n.A\r\nLu Yu\r\n.N\r\n1. Asker\r\n.I 0\r\n"
        )
        self.assertEqual(read_topics(smart), {"1": "Green tea Lu Yu"})
        self.assertEqual(read_topics(self.write("tsv", "051\ttea\nq2\tcake\n")), {"51": "tea", "q2": "cake"})

    def test_trec_qrels_keep_their_grades_and_topics_with_nothing_relevant_are_left_out(self) -> None:
        qrels = self.write("qrels", "1 0 tea 2\n1\tQ0\tcake\t1\n2 0 tea 0\n2 0 cake -1\n")
        self.assertEqual(self.join(qrels), [Query("tea", {"tea.html": 2, "cake.html": 1})])

    def test_smart_qrels(self) -> None:
        qrels = self.write("qrels", "01 tea  0 0\n02 cake 0 0.000000\n")
        self.assertEqual(self.join(qrels), [Query("tea", {"tea.html": 1}), Query("cake", {"cake.html": 1})])

    def test_unknown_ids_get_a_warning_and_a_missing_document_still_counts(self) -> None:
        qrels = self.write("qrels", "1 0 tea 1\n1 0 pot 1\n7 0 tea 1\n")
        with redirect_stderr(io.StringIO()) as notes:
            self.assertEqual(self.join(qrels), [Query("tea", {"tea.html": 1, "pot.html": 1})])
        self.assertIn("line 2: the collection has no document pot", notes.getvalue())
        self.assertIn("line 3: the topics have no id 7", notes.getvalue())

    def test_faults(self) -> None:
        self.assert_refuses(
            read_topics,
            {"1 tea": ", line 1: expected id<TAB>text", "1\ta\n1\tb": ", line 2: the id 1 is used twice"},
        )
        self.assert_refuses(
            self.join,
            {
                "1 0 tea 1\n1 tea 1": ", line 2: expected topic, iteration, document and grade",
                "1 0 tea yes": ", line 1: the grade 'yes' is not a whole number",
                "1 0 tea 0": ": no judgement has a grade above 0",
                "7 0 tea 1": ", line 1: the topics have no id 7, and no other judgement fits",
                "1 0 pot 1": ", line 1: the collection has no document pot, and no other judgement fits",
            },
        )

    def test_plain_words_have_no_operators(self) -> None:
        self.assertEqual(plain_words('I\'d like "tea" -milk (NOT bags)*'), "i'd like tea milk not bags")


class NamesTest(ReaderTest):
    def names(self) -> dict[str, list[str]]:
        return {query.text: list(query.grades) for query in name_queries(self.folder, 0)}

    def test_sphinx(self) -> None:
        entries = (
            b"tea py:module 0 tea.html#module-$ -\ntea.brew py:function 1 tea.html#$ -\n"
            b"a label std:label -1 cake.html#x Cake\ngone py:class 1 gone.html#$ -\n"
        )
        self.write("objects.inv", b"# 1\n# 2\n# 3\n# 4\n" + zlib.compress(entries))
        self.assertEqual(self.names(), {"tea": ["tea.html"], "tea.brew": ["tea.html"]})

    def test_javadoc_classes_of_the_same_name_are_all_relevant(self) -> None:
        self.write(
            "allclasses-index.html",
            '<div class="col-first even"><a href="tea.html" title="t">Pot</a>'
            '&lt;<a href="tea.html">T</a></div>'
            '<div class="col-last"><a href="cake.html">Other</a></div>'
            '<div class="col-first odd"><a href="cake.html">Pot</a></div>',
        )
        self.assertEqual(self.names(), {"Pot": ["tea.html", "cake.html"]})

    def test_docbook_main_entries(self) -> None:
        self.write(
            "bookindex.html",
            '<html xmlns="http://www.w3.org/1999/xhtml"><div><dl>'
            '<dt>::, <a class="indexterm" href="tea.html">T</a></dt>'
            '<dt>chai (see <a href="#tea">tea</a>)</dt>'
            '<dt>tea, <a class="indexterm" href="tea.html#A">T</a>, '
            '<a class="indexterm" href="shop/">S</a></dt>'
            '<dd><dl><dt>with cake, <a class="indexterm" href="cake.html">C</a></dt></dl></dd>'
            "</dl></div></html>",
        )
        self.assertEqual(self.names(), {"tea": ["tea.html", "shop/index.html"]})

    def test_a_smaller_sample_is_part_of_a_larger_one(self) -> None:
        entries = (f'<div class="col-first"><a href="tea.html">Pot{number}</a>' for number in range(20))
        self.write("allclasses-index.html", "".join(entries))
        self.assertEqual(name_queries(self.folder, 5), name_queries(self.folder, 0)[:5])

    def test_faults(self) -> None:
        with self.assertRaisesRegex(InputError, "there is no index of names"):
            self.names()
        self.write("bookindex.html", "<html>\n<dl></html>")
        with self.assertRaisesRegex(InputError, "bookindex.html, line 2: this is not XHTML"):
            self.names()
        self.write("objects.inv", "Plain text")
        with self.assertRaisesRegex(InputError, "objects.inv: this is not a Sphinx inventory"):
            self.names()


class RunTest(ReaderTest):
    def test_a_page_has_one_name(self) -> None:
        for url in ("http://127.0.0.1:80/a%20b/", "/a%20b/index.html?x#y", "./a b/index.html", "../a b/"):
            self.assertEqual(page_of_url(url), "a b/index.html")

    def test_a_document_id_is_safe_as_a_file_name(self) -> None:
        self.assertEqual(page_of_document("a/b_1"), "doca_2f_b_5f_1.html")

    def test_empty_answers_keep_their_place_and_a_page_counts_once(self) -> None:
        run = "1 Q0 http://x/b.html#one 1 3 r\n1 Q0 http://x/a.html 2 2 r\n1 Q0 http://x/b.html#two 3 1 r\n"
        self.assertEqual(rankings_of_run(run, 3), [[], ["b.html", "a.html"], []])
        with self.assertRaisesRegex(QualityError, "line 1 of Ragno's answer"):
            rankings_of_run("{}", 1)


class SearchFlagsTest(ReaderTest):
    def test_defaults(self) -> None:
        self.assertEqual(search_settings([], is_ad_hoc=False), SearchSettings(10, None, ()))
        self.assertEqual(search_settings([], is_ad_hoc=True), SearchSettings(1000, None, ("--match", "any")))

    def test_given_flags_come_first_and_unknown_ones_pass_through(self) -> None:
        flags = ["--synonyms", "mine.txt", "--match=all", "--order", "lsi", "--limit", "50", "--exhaustive"]
        self.assertEqual(
            search_settings(flags, is_ad_hoc=True),
            SearchSettings(50, "lsi", ("--match", "all", "--synonyms", "mine.txt", "--exhaustive")),
        )

    def test_faults(self) -> None:
        for flags in (["--db=other.db"], ["--offset", "1"], ["--limit", "0"], ["--limit", "x"], ["--order"]):
            with self.subTest(flags), self.assertRaises(InputError):
                search_settings(flags, is_ad_hoc=False)
