-- Literals
SELECT 1, -2147483648, 2147483648, 9223372036854775807, 9223372036854775808, 1Y, 1S, 1L, - 3
SELECT 1.5, .5, 5., 0.050, -0.0, 00.10, 1e3, 1.5E-2, 2D, 2.5F, 1BD, 1.5e2BD, 1e-2BD, 0BD
SELECT 128Y
SELECT 9223372036854775808L
SELECT 1e400
SELECT 1.000000000000000000000000000000000000001
SELECT 'a' 'b', "c", 'it\'s', 'it''s', "say ""hi""", 'a""b', 'tab\there', '\u00e9\101', '\%\_\q', r'\d+\', R"a'b"
SELECT NULL, TRUE, false, X'1F0', x''
SELECT X'1G'
SELECT DATE '2024-02-29', date '2024-3', DATE '2024', DATE ' 2024-01-05T10:00 '
SELECT DATE '2023-02-29'
SELECT TIMESTAMP '2024-02-29 01:02:03.5', TIMESTAMP '2024-02-29', TIMESTAMP '2024-06-01T10:00:00+07:00', TIMESTAMP '2024-06-01 10:00:00 Europe/Paris', TIMESTAMP_NTZ '2024-06-01 10:00'
SELECT TIMESTAMP '2024-02-29 25:00:00'
SELECT name 'x' FROM emp
SELECT /*+ COALESCE(1) */ 1 /* outer /* inner */ still */ + 2 -- the end
SELECT 1 /* never closed
SELECT 'never closed
SELECT 1 AS `a``b`, 2 `c d`, 3 AS `e.f`, 4 1a;
SELECT 1 AS é
-- Operators
SELECT 1 + 2 * 3 - 4, (1 + 2) * 3, 7 / 2, 7 div 2, 7 % 4 * 2, 1 - -1, 1 -1, 2 * -3
SELECT -id, - -id, +id, -id * 2, -(id + 1) FROM emp
SELECT 1 | 2 & 3, 5 ^ 1, ~5, 1 << 2 + 1, -8 >> 1, -8 >>> 28
SELECT 'a' || 'b' || 1, name || '!' FROM emp
SELECT id = 1, id == 1, id <> 1, id != 1, boss <=> NULL, id !> 2, id !< 2, id >= 2 = TRUE FROM emp
SELECT NOT id = 1 AND id < 3 OR id = 6, ! (id = 1), NOT NOT TRUE FROM emp
SELECT id > 1 AND id > 2 AND id > 3 AND id > 4 AND id > 5 FROM emp
SELECT id BETWEEN 2 AND 4, pay NOT BETWEEN 50 AND 90 AND id > 1, id + 1 BETWEEN boss AND NULL FROM emp
SELECT hired BETWEEN '2020-01-01' AND '2020-12-31', '7' BETWEEN 5 AND id + 2.5 FROM emp
SELECT id BETWEEN hired AND 1 FROM emp
SELECT id IN (1, 2), id NOT IN (1, NULL), name IN ('Ann', 'Bo') FROM emp
SELECT id FROM emp WHERE (dept, boss) IN ((10, 1), (20, 3)) OR (id, name) = (1, 'Ann')
SELECT boss IS NULL, boss IS NOT NULL, boss > 1 IS TRUE, boss > 1 IS NOT FALSE, boss IS DISTINCT FROM 1, boss IS NOT DISTINCT FROM NULL FROM emp
SELECT boss > 1 IS UNKNOWN, boss > 1 IS NOT UNKNOWN FROM emp
SELECT name LIKE '_o', name NOT LIKE '%o', name ILIKE 'a%', name RLIKE '^[A-C]', name NOT REGEXP 'o$' FROM emp
SELECT '5%' LIKE '5!%' ESCAPE '!' AS a, '55' LIKE '5!%' ESCAPE '!' AS b, 'a_' LIKE 'a\_' AS c
SELECT name LIKE ANY ('A%', 'B%') AS a, name LIKE ALL ('%o', 'F%') AS b, name NOT LIKE ALL ('A%', 'B%') AS c, name NOT LIKE ANY ('%o', 'F%') AS d FROM emp
SELECT 'a' LIKE 'a' ESCAPE 'xy'
SELECT CASE WHEN pay > 100 THEN 'high' WHEN pay > 50 THEN 'mid' END, CASE dept WHEN 10 THEN 1 WHEN 20 THEN 2.5 ELSE 0 END FROM emp
SELECT s.a, s.b.c, nest.s.b.d, xs[1], (s).a, s['a'] AS b, xs[0] + 1 FROM nest
SELECT (id, name), struct(id AS x, pay) AS s, (id, 1) FROM emp
SELECT 1 / 0
-- Casts and special forms
SELECT CAST(pay AS INT), CAST(id + 1 AS STRING), TRY_CAST(name AS DOUBLE), id::STRING, '1.25'::DECIMAL(3, 1), CAST(id AS VARCHAR(3)) FROM emp
SELECT double(id), int(pay), string(id + 1), boolean(1), date('2020-01-02'), decimal(id), bigint('7'), float(1) FROM emp
SELECT int(1, 2)
SELECT CAST(NULL AS ARRAY<STRUCT<a: INT, b MAP<STRING, ARRAY<INT>>>>) AS v
SELECT CAST(1 AS NUMBER)
SELECT CAST(1 AS VARCHAR)
SELECT CAST(1 AS ARRAY)
SELECT CAST('x' AS INT)
SELECT EXTRACT(YEAR FROM hired), extract(month FROM hired), EXTRACT(dow FROM hired) FROM emp
SELECT SUBSTRING(name FROM 2), substring(name FROM 1 FOR 2), substr(name, 2, 1), POSITION('o' IN name), position('o', name), position('o', name, 3) FROM emp
SELECT TRIM(' a '), TRIM(BOTH 'x' FROM 'xax'), TRIM(LEADING 'x' FROM 'xax'), TRIM(TRAILING 'x' FROM 'xax'), TRIM('x' FROM 'xax'), TRIM(LEADING FROM ' a ')
SELECT OVERLAY('abcdef' PLACING 'X' FROM 2 FOR 3)
SELECT left(name, 1), right(name, 1), if(id > 2, 'y', 'n') FROM emp
SELECT current_date IS NULL, current_timestamp IS NULL
SELECT nope(1)
-- JSON
SELECT from_json('{"a": 1, "b": "x", "c": [1.5, null], "d": {"e": true}}', 'a INT, b STRING, c ARRAY<DOUBLE>, d STRUCT<e: BOOLEAN>, z INT')
SELECT from_json(v, 'a INT, b STRING') AS j FROM VALUES ('{"a": "no", "b": 2}'), ('{oops'), (''), (NULL), ('[1]'), ('{"a": 1.5}'), ('{"A": 1}') AS t(v)
SELECT from_json('{"d": "2020-02-29", "t": "2020-02-29T01:02:03.004+01:00", "m": 1.255, "f": 0.1, "bad": "soon"}', 'd DATE, t TIMESTAMP, m DECIMAL(5,2), f FLOAT, bad DATE') AS j
SELECT from_json('{"a": 1, "b": 2}', 'MAP<STRING, INT>'), from_json('{"a": 1}', 'ARRAY<STRUCT<a: INT>>'), from_json('[1, "x"]', 'ARRAY<INT>') AS n
SELECT from_json('1', 'INT')
SELECT to_json(struct(id, pay, boss, 1.50 AS m, 0.1F AS f, 1e10 AS e, DATE'2020-02-29' AS d, TIMESTAMP'2020-02-29 01:02:03' AS t)) AS j FROM emp
SELECT to_json(array(1, NULL)), to_json(map(1, 'a"b')), to_json(named_struct('a', array(named_struct('b', NULL))))
-- Aggregates and windows
SELECT count(*), count(1), count(boss), COUNT(DISTINCT dept), count(DISTINCT dept, pay), sum(ALL id), SUM(DISTINCT pay) FROM emp
SELECT sum(pay) FILTER (WHERE dept = 20), count(*) FILTER (WHERE pay > 80) FROM emp
SELECT first(boss IGNORE NULLS), first(boss) IGNORE NULLS, first(boss) RESPECT NULLS FROM emp
SELECT id, row_number() OVER (PARTITION BY dept ORDER BY pay DESC, id), rank() OVER (ORDER BY pay NULLS LAST) FROM emp ORDER BY id
SELECT id, sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING), sum(id) OVER (ORDER BY id ROWS 2 PRECEDING) FROM emp ORDER BY id
SELECT id, sum(id) OVER (ORDER BY dept RANGE BETWEEN 10 PRECEDING AND CURRENT ROW) AS a, max(id) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) AS b, count(*) OVER () FROM emp ORDER BY id
SELECT id, lag(pay) OVER w AS a, sum(pay) OVER (w) AS b, min(id) OVER v AS c FROM emp WINDOW w AS (PARTITION BY dept ORDER BY id), v AS w ORDER BY id
SELECT sum(pay) OVER w FROM emp
SELECT sum(pay) OVER w FROM emp WINDOW w AS (ORDER BY id), w AS (ORDER BY pay)
SELECT rank() FROM emp
-- Keywords as names
SELECT from, to, order, end, date, limit, case, left, interval FROM words
SELECT CASE WHEN end > from THEN end ELSE date END AS select, interval - 1, limit + 1 offset FROM words WHERE order = 3 AND limit > 0 AND from = 1 ORDER BY order, end DESC
SELECT max(from) max, count(order) count, sum(end) AS group FROM words GROUP BY date, limit
SELECT words.from, words.order first, 1 year FROM words
-- Syntax errors
SELEC 1
SELECT
SELECT 1 +
SELECT (1
SELECT id, FROM emp
SELECT id FROM emp ORDER BY id WHERE id > 1
SELECT id AS 'x' FROM emp
SELECT CASE WHEN id > 1 THEN 1 FROM emp
SELECT 1; SELECT 2
SELECT id FROM emp WHERE id IN ()
;
