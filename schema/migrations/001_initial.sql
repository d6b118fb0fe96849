-- Times are milliseconds since 1970 in UTC, and durations are milliseconds.

------------------------------------------------------------------------------------------------------------
-- Shared by all stages

CREATE TABLE fact (name TEXT PRIMARY KEY, value) WITHOUT ROWID;

CREATE TABLE job (
  id         INTEGER PRIMARY KEY,
  kind       TEXT NOT NULL,
  started_at INTEGER NOT NULL,
  took       INTEGER,
  outcome    TEXT NOT NULL DEFAULT 'unfinished',
  summary    TEXT NOT NULL DEFAULT ''
);
CREATE INDEX job_by_kind ON job (kind);

CREATE TABLE scheduled_job (
  name      TEXT PRIMARY KEY,
  timetable TEXT NOT NULL,
  next_at   INTEGER NOT NULL,
  last_at   INTEGER,
  outcome   TEXT NOT NULL,
  failures  INTEGER NOT NULL  -- In a row.
);

------------------------------------------------------------------------------------------------------------
-- Source data, written by the crawler

-- Every URL that was ever seen, fetched or not. Rows are never deleted, so ids last.
CREATE TABLE url (
  id         INTEGER PRIMARY KEY,
  text       TEXT NOT NULL,
  is_listing INTEGER NOT NULL DEFAULT 0,  -- A sitemap or a feed: read for its entries, never a page.
  state      TEXT NOT NULL,               -- queued, ok, redirect, failed or skipped
  reason     TEXT NOT NULL DEFAULT '',    -- One of a few fixed phrases, to count by.
  detail     TEXT NOT NULL DEFAULT '',
  depth      INTEGER,                     -- Clicks from a seed. NULL if no path of links leads here.
  UNIQUE (text, is_listing)
);

-- How many pages are in each state, for each reason, so that nobody has to count them.
CREATE TABLE tally (
  state  TEXT NOT NULL,
  reason TEXT NOT NULL,
  count  INTEGER NOT NULL,
  PRIMARY KEY (state, reason)
) WITHOUT ROWID;

CREATE TRIGGER tally_new_url AFTER INSERT ON url WHEN NOT new.is_listing BEGIN
  INSERT INTO tally VALUES (new.state, new.reason, 1) ON CONFLICT (state, reason) DO UPDATE SET count = count + 1;
END;

CREATE TRIGGER tally_changed_url AFTER UPDATE OF state, reason ON url WHEN NOT new.is_listing BEGIN
  UPDATE tally SET count = count - 1 WHERE state = old.state AND reason = old.reason;
  INSERT INTO tally VALUES (new.state, new.reason, 1) ON CONFLICT (state, reason) DO UPDATE SET count = count + 1;
END;

CREATE TABLE seed (url INTEGER PRIMARY KEY REFERENCES url);

-- Pages that came from an archive. They are kept whether or not a seed leads to them.
CREATE TABLE imported_url (url INTEGER PRIMARY KEY REFERENCES url);

-- The --include, --exclude and --allow-trap patterns that the crawl remembers.
CREATE TABLE url_pattern (kind TEXT NOT NULL, pattern TEXT NOT NULL, PRIMARY KEY (kind, pattern)) WITHOUT ROWID;

-- One scheme, host and port that the crawl has had work for.
CREATE TABLE host (
  id            INTEGER PRIMARY KEY,
  origin        TEXT NOT NULL UNIQUE,
  robots        TEXT,     -- Its robots.txt, empty if it has none.
  missing_text  INTEGER,  -- Fingerprints of what it answers with 200 for a page that cannot exist.
  missing_title INTEGER,
  met_at        INTEGER,  -- When those three were fetched.
  not_before    INTEGER   -- It asked to be left alone until then.
);

-- Whether a seed's host name first led to a private or a public address. It is held to that.
CREATE TABLE seed_address (host TEXT PRIMARY KEY, is_private INTEGER NOT NULL) WITHOUT ROWID;

-- The URLs to fetch: a queue for each host, most important first.
CREATE TABLE frontier (
  url        INTEGER PRIMARY KEY REFERENCES url,
  host       INTEGER NOT NULL REFERENCES host,
  importance REAL NOT NULL,
  hops       INTEGER NOT NULL DEFAULT 0,  -- How many redirects or nested sitemaps led here, in a row.
  barren_run INTEGER NOT NULL DEFAULT 0,  -- How many pages with nothing new led here, in a row.
  family     INTEGER REFERENCES family,   -- Of the last of those pages.
  taken      INTEGER NOT NULL DEFAULT 0   -- In flight, or waiting for another attempt.
);
CREATE INDEX frontier_by_host ON frontier (host, taken, importance DESC);

-- URLs of one shape, and for how many pages in a row following their links has brought nothing new.
CREATE TABLE family (
  id      INTEGER PRIMARY KEY,
  pattern TEXT NOT NULL UNIQUE,
  barren  INTEGER NOT NULL DEFAULT 0
);

-- The last answer that counted. A passing failure moves only due_at.
CREATE TABLE visit (
  url         INTEGER PRIMARY KEY REFERENCES url,
  fetched_at  INTEGER NOT NULL,
  http_status INTEGER,
  content     INTEGER REFERENCES content,
  redirect    INTEGER REFERENCES url,
  canonical   INTEGER REFERENCES url,
  noindex     INTEGER NOT NULL DEFAULT 0,
  interval    INTEGER NOT NULL,
  due_at      INTEGER NOT NULL,
  headers     TEXT NOT NULL DEFAULT '',  -- Those that describe the document: type, validators, robots.
  first_link  INTEGER,                   -- Its links are those from this id to the next.
  last_link   INTEGER
);
CREATE INDEX visit_by_redirect ON visit (redirect) WHERE redirect NOTNULL;
CREATE INDEX visit_by_canonical ON visit (canonical) WHERE canonical NOTNULL;

-- A document. Rows never change and identical bodies share one, so the text index can rely on the version
-- that it read. The indexer deletes those that nothing refers to any more.
CREATE TABLE content (
  id           INTEGER PRIMARY KEY AUTOINCREMENT,
  digest       BLOB NOT NULL,
  content_type TEXT NOT NULL,
  title        TEXT NOT NULL,
  language     TEXT NOT NULL,
  UNIQUE (digest, content_type)
);

-- Its text and its body as base/page_coder.hpp packs them, and the zstd dictionaries that those name by id.
CREATE TABLE content_data (content INTEGER PRIMARY KEY REFERENCES content, packed BLOB NOT NULL);
CREATE TABLE dictionary (id INTEGER PRIMARY KEY, last_sample INTEGER NOT NULL, bytes BLOB NOT NULL);

-- All links of one kind from a page to a URL. Rows are only appended, and a page's stand together.
CREATE TABLE link (
  id         INTEGER PRIMARY KEY,
  source     INTEGER NOT NULL REFERENCES url,
  target     INTEGER NOT NULL REFERENCES url,
  nofollow   INTEGER NOT NULL,
  navigation INTEGER NOT NULL,
  templated  INTEGER NOT NULL,  -- Set by the indexer: all its blocks are template, so it is navigation too.
  blocks     BLOB NOT NULL,     -- Those of the source's text that hold them, as in schema/rising.hpp.
  anchors    TEXT NOT NULL,     -- JSON: the distinct texts of these links.
  context    TEXT NOT NULL,     -- The words around them.
  part       INTEGER AS (id >> 19)
);

-- A partitioned B-tree (Graefe, 2003). New links go into the last part alone, so a commit rewrites no more
-- of the index in a large crawl than in a small one. A lookup asks each part. The part is a column because
-- SQLite 3.40 loses rows when it puts a Bloom filter before an index on an expression.
CREATE INDEX link_by_target ON link (part, target);
CREATE TABLE link_part (part INTEGER PRIMARY KEY);

-- The ways to find links by their source, and by their target. Without its plus, SQLite would scan the index.
CREATE VIEW link_from AS
SELECT link.id, visit.url AS source, target, nofollow, navigation, templated, blocks, anchors, context
FROM visit CROSS JOIN link ON link.id BETWEEN first_link AND last_link;
CREATE VIEW link_to AS SELECT link.* FROM link_part CROSS JOIN link INDEXED BY link_by_target ON link.part = +link_part.part;

-- Typical sizes, from which SQLite learns to answer a query on the `links` view part by part.
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES ('link', 'link_by_target', '50000000 500000 5'), ('link_part', NULL, '100');
ANALYZE sqlite_schema;

-- What a sitemap or a feed lists.
CREATE TABLE listing_entry (
  listing     INTEGER NOT NULL REFERENCES url,
  target      INTEGER NOT NULL REFERENCES url,
  modified_at INTEGER,
  PRIMARY KEY (listing, target)
) WITHOUT ROWID;
CREATE INDEX listing_entry_by_target ON listing_entry (target);

-- The hand-over to the indexer: URLs whose state, content or links have changed since it last ran.
CREATE TABLE changed_url (url INTEGER PRIMARY KEY REFERENCES url);

------------------------------------------------------------------------------------------------------------
-- Source data of a shard, written by cluster/crawl. A URL with the reason 'other shard' may have a visit and
-- links too: the copy of what leads from it into this shard.

-- Every shard that this one has dealt with, and itself.
CREATE TABLE peer (
  shard    INTEGER PRIMARY KEY,
  identity INTEGER NOT NULL,
  sent     INTEGER NOT NULL DEFAULT 0,  -- The number of the last parcel, in each direction.
  received INTEGER NOT NULL DEFAULT 0,
  pieces   BLOB                         -- Received, of letters that are not yet whole.
);

CREATE TABLE outbox (
  shard         INTEGER NOT NULL REFERENCES peer,
  number        INTEGER NOT NULL,
  is_last_piece INTEGER NOT NULL,
  bytes         BLOB NOT NULL,
  UNIQUE (shard, number)
);

-- A hash of what each shard was last told of a page's links.
CREATE TABLE sent_referral (
  url   INTEGER NOT NULL REFERENCES url,
  shard INTEGER NOT NULL,
  hash  INTEGER NOT NULL,
  PRIMARY KEY (url, shard)
) WITHOUT ROWID;

CREATE TABLE vote (
  round       INTEGER NOT NULL,
  shard       INTEGER NOT NULL,
  stage       INTEGER NOT NULL,
  handed_over INTEGER NOT NULL,
  pages       INTEGER NOT NULL,
  PRIMARY KEY (round, shard)
) WITHOUT ROWID;

------------------------------------------------------------------------------------------------------------
-- Derived data, written by the indexer. The FTS5 table text_index joins them on its first run.

CREATE TABLE node (
  id        INTEGER PRIMARY KEY REFERENCES url,
  content   INTEGER NOT NULL REFERENCES content,
  noindex   INTEGER NOT NULL,
  in_links  INTEGER NOT NULL DEFAULT 0,
  out_links INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE merged_url (
  url    INTEGER PRIMARY KEY REFERENCES url,
  node   INTEGER NOT NULL REFERENCES url,  -- On a shard, one of the two may be another's.
  reason TEXT NOT NULL  -- redirect, canonical or identical
);
CREATE INDEX merged_url_by_node ON merged_url (node);

-- A node's edges, as JSON arrays of node ids. An edge is navigation if all the links behind it are.
CREATE TABLE adjacency (
  node       INTEGER PRIMARY KEY REFERENCES node,
  content    TEXT NOT NULL,
  navigation TEXT NOT NULL
);

-- For each of a node's edges, by rising target: 32 bits of a hash of what its links say. When a page changes,
-- only the targets of the edges that differ need another look.
CREATE TABLE edge_wording (node INTEGER PRIMARY KEY REFERENCES node, hashes BLOB NOT NULL);

-- On a shard: what other shards' links say of a URL of theirs that is merged into a node of this one.
CREATE TABLE forwarded_link (node INTEGER NOT NULL REFERENCES node, anchors TEXT NOT NULL, context TEXT NOT NULL);
CREATE INDEX forwarded_link_by_node ON forwarded_link (node);

-- Nodes whose entry in the text index may be out of date.
CREATE TABLE text_backlog (node INTEGER PRIMARY KEY);

-- A hash of what repeats across each host, and which blocks of each page's text are template, as JSON.
CREATE TABLE site_template (origin TEXT PRIMARY KEY, digest INTEGER NOT NULL);
CREATE TABLE page_template (url INTEGER PRIMARY KEY REFERENCES url, blocks TEXT NOT NULL);

-- What scoring needs of a node in the text index.
CREATE TABLE indexed_page (
  node     INTEGER PRIMARY KEY,
  content  INTEGER NOT NULL REFERENCES content,
  language TEXT NOT NULL,
  lengths  BLOB NOT NULL,  -- Of each field, in words.
  norm     REAL NOT NULL,  -- The length of its term vector.
  spam     TEXT,           -- Why its text is demoted.
  copies   INTEGER,        -- The same for all of a group of near-duplicates: one member's id.
  topic    INTEGER
);
CREATE INDEX indexed_page_by_copies ON indexed_page (copies) WHERE copies NOTNULL;
CREATE INDEX indexed_page_by_topic ON indexed_page (topic);

-- What else its entry was made from. Removing the entry takes the same again.
CREATE TABLE indexed_source (node INTEGER PRIMARY KEY REFERENCES indexed_page, template TEXT NOT NULL, referrals BLOB NOT NULL);

-- Small stand-ins for its text, to compare pages by.
CREATE TABLE page_sketch (
  node      INTEGER PRIMARY KEY REFERENCES indexed_page,
  url_hash  INTEGER NOT NULL,  -- An order that is the same in every crawl.
  title     INTEGER NOT NULL,  -- A hash of what it calls itself.
  signature BLOB,
  key_terms BLOB NOT NULL
);

CREATE TABLE indexed_language (language TEXT PRIMARY KEY, pages INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE indexed_field (field INTEGER PRIMARY KEY, words INTEGER NOT NULL);

-- On how many pages each term stands, and each word as it is spelt.
CREATE TABLE term (text TEXT PRIMARY KEY, pages INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE word (
  plain    TEXT NOT NULL,  -- Without accents.
  accented TEXT NOT NULL,  -- Empty if it has none.
  term     TEXT NOT NULL,
  pages    INTEGER NOT NULL,
  PRIMARY KEY (plain, accented, term)
) WITHOUT ROWID;

CREATE TABLE topic (id INTEGER PRIMARY KEY, label TEXT NOT NULL, words TEXT NOT NULL, pages INTEGER NOT NULL);

-- Latent semantic indexing: places in one space, as arrays of floats.
CREATE TABLE lsi_term (term TEXT PRIMARY KEY, vector BLOB NOT NULL) WITHOUT ROWID;
CREATE TABLE lsi_page (node INTEGER PRIMARY KEY, vector BLOB NOT NULL);

------------------------------------------------------------------------------------------------------------
-- Derived data, written by the ranker

CREATE TABLE rank_run (
  id                INTEGER PRIMARY KEY,
  measure           TEXT NOT NULL,
  flags             TEXT NOT NULL,     -- Those that differ from the defaults.
  damping           REAL NOT NULL,
  navigation_weight REAL NOT NULL,
  follows_links     INTEGER NOT NULL,  -- Whether a score is its jumps plus what its in-links bring.
  method            TEXT NOT NULL,
  graph_version     INTEGER NOT NULL,
  nodes             INTEGER NOT NULL,
  edges             INTEGER NOT NULL,
  iterations        INTEGER NOT NULL,
  error_bound       REAL,
  seconds           REAL NOT NULL,
  finished_at       INTEGER NOT NULL
);
CREATE INDEX rank_run_by_measure ON rank_run (measure);

-- Kept for the last two runs of each measure. `places` has 33 bytes for each of 120 ids: a position in 10
-- and a score in 23, as text. `nodes` is a JSON array, the best first.
CREATE TABLE score (run INTEGER NOT NULL REFERENCES rank_run, part INTEGER NOT NULL, places BLOB NOT NULL, UNIQUE (run, part));
CREATE TABLE score_order (run INTEGER NOT NULL REFERENCES rank_run, part INTEGER NOT NULL, nodes TEXT NOT NULL, UNIQUE (run, part));

-- The pages of link farms, as of the last PageRank.
CREATE TABLE farm_page (node INTEGER PRIMARY KEY REFERENCES url, target INTEGER NOT NULL REFERENCES url, spam_mass REAL NOT NULL);

-- Every node, with NULLs if it is not ranked yet.
CREATE VIEW current_pagerank AS
SELECT node, nullif(CAST(substr(place, 1, 10) AS INTEGER), 0) AS position,
       CAST(nullif(trim(substr(place, 11)), '') AS REAL) AS value
FROM (SELECT node.id AS node,
             (SELECT substr(places, node.id % 120 * 33 + 1, 33) FROM score WHERE part = node.id / 120
                AND run = (SELECT max(id) FROM rank_run WHERE measure = 'pagerank')) AS place
      FROM node);

------------------------------------------------------------------------------------------------------------
-- Profiles: what a user has asked to be kept (source data), and the ranks that follow from it (derived).

CREATE TABLE profile_query (profile TEXT NOT NULL, at INTEGER NOT NULL, query TEXT NOT NULL);
CREATE INDEX profile_query_by_profile ON profile_query (profile, query);
CREATE TABLE profile_choice (profile TEXT NOT NULL, at INTEGER NOT NULL, query TEXT NOT NULL, url TEXT NOT NULL);
CREATE INDEX profile_choice_by_profile ON profile_choice (profile);
CREATE TABLE bookmark (profile TEXT NOT NULL, url TEXT NOT NULL, title TEXT NOT NULL, PRIMARY KEY (profile, url));
CREATE TABLE profile_rank (
  profile TEXT PRIMARY KEY,
  basis   INTEGER NOT NULL,  -- A hash of the graph's version and the pages teleported to.
  ranks   BLOB NOT NULL      -- Floats, by node id.
);

------------------------------------------------------------------------------------------------------------
-- The public views (docs/database.md). Columns may be added, never removed or renamed.

CREATE VIEW pages AS
SELECT url.text AS url,
       CASE WHEN url.state = 'redirect' OR (url.state = 'ok' AND merged_url.url NOTNULL) THEN 'merged'
            ELSE url.state END AS state,
       CASE WHEN url.state = 'ok' AND merged_url.url NOTNULL THEN merged_url.reason
            WHEN url.detail = '' THEN nullif(url.reason, '')
            ELSE url.reason || ': ' || url.detail END AS reason,
       visit.http_status,
       content.title,
       nullif(coalesce(indexed_page.language, content.language), '') AS language,
       url.depth,
       strftime('%Y-%m-%dT%H:%M:%SZ', visit.fetched_at / 1000, 'unixepoch') AS fetched_at,
       (SELECT text FROM url AS target WHERE url.state IN ('ok', 'redirect')
          AND target.id = coalesce(merged_url.node, visit.redirect)) AS merged_into,
       visit.noindex
FROM url
LEFT JOIN visit ON visit.url = url.id
LEFT JOIN content ON content.id = visit.content
LEFT JOIN indexed_page ON indexed_page.node = url.id AND indexed_page.content = visit.content
LEFT JOIN merged_url ON merged_url.url = url.id
WHERE NOT url.is_listing AND url.reason != 'other shard';

CREATE VIEW links AS
SELECT source.text AS source, target.text AS target, anchor.value AS anchor, link.nofollow,
       link.navigation OR link.templated AS navigation
FROM link
JOIN link_part ON link.part = +link_part.part
JOIN visit ON visit.url = link.source AND link.id BETWEEN first_link AND last_link
JOIN url AS source ON source.id = link.source AND source.state = 'ok'
JOIN url AS target ON target.id = link.target
JOIN json_each(link.anchors) AS anchor;

CREATE VIEW graph_edges AS
SELECT source.text AS source, target.text AS target, 0 AS navigation
FROM adjacency JOIN url AS source ON source.id = adjacency.node
JOIN json_each(adjacency.content) AS edge JOIN url AS target ON target.id = edge.value
UNION ALL
SELECT source.text, target.text, 1
FROM adjacency JOIN url AS source ON source.id = adjacency.node
JOIN json_each(adjacency.navigation) AS edge JOIN url AS target ON target.id = edge.value;

CREATE VIEW ranked_pages AS
SELECT rank.position, url.text AS url, content.title, rank.value AS pagerank, node.in_links, node.out_links
FROM node
JOIN url ON url.id = node.id
JOIN content ON content.id = node.content
LEFT JOIN current_pagerank AS rank ON rank.node = node.id
ORDER BY rank.position NULLS LAST;
