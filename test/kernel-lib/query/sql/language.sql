-- Levels of grouping
SELECT dept, boss, sum(pay), grouping(dept), grouping_id() FROM emp GROUP BY ROLLUP (dept, boss)
SELECT dept, count(dept), max(id) FROM emp GROUP BY dept WITH CUBE
SELECT id % 2 AS odd, dept, coalesce(dept, -1), count(*) FROM emp GROUP BY CUBE (id % 2, dept) HAVING grouping(dept) = 1
SELECT dept, boss, count(*) FROM emp GROUP BY GROUPING SETS ((dept, boss), (dept), (), (dept))
SELECT dept, boss, count(*) FROM emp GROUP BY dept, ROLLUP (boss) ORDER BY grouping(boss), dept, boss
SELECT dept, boss, count(*) FROM emp GROUP BY dept, boss GROUPING SETS (dept, boss)
SELECT id, count(DISTINCT dept), rank() OVER (ORDER BY id) FROM emp GROUP BY ROLLUP (1)
SELECT grouping(dept) FROM emp GROUP BY dept
SELECT grouping(id) FROM emp GROUP BY CUBE (dept)
SELECT name, count(*) FROM emp GROUP BY ROLLUP (dept)

-- Pivots
SELECT * FROM (SELECT dept, boss, pay FROM emp) PIVOT (sum(pay) FOR dept IN (10, 20 AS labs, 99))
SELECT * FROM (SELECT dept, boss, pay FROM emp) PIVOT (avg(pay) a, count(pay) AS n FOR boss IN (1, NULL))
SELECT * FROM (SELECT dept, boss, pay FROM emp) PIVOT (max(pay) FOR (dept, boss) IN ((10, 1), (20, 1) AS other))
SELECT * FROM depts UNPIVOT (amount FOR what IN (dept, budget AS money))
SELECT u.what, amount FROM depts UNPIVOT INCLUDE NULLS (amount FOR what IN (dept, budget)) AS u
SELECT * FROM emp UNPIVOT ((a, b) FOR pair IN ((id, dept) AS one, (boss, id)))
SELECT * FROM depts UNPIVOT (v FOR what IN (dept, title))

-- Generators as tables
SELECT k, x FROM nest LATERAL VIEW explode(xs) e AS x
SELECT e.pos, f.y FROM nest LATERAL VIEW posexplode(xs) e LATERAL VIEW explode(array(e.col, 0)) f AS y WHERE y > 0
SELECT k, x FROM nest LATERAL VIEW OUTER explode(slice(xs, 9, 1)) e AS x
SELECT k, x FROM nest, LATERAL explode(xs) AS e(x)
SELECT * FROM explode(map('a', 1, 'b', 2))
SELECT stack(2, 'id', id, 'dept', dept) AS (what, n), name FROM emp
SELECT id, a, b FROM emp LATERAL VIEW json_tuple('{"a": 1.50, "b": {"c": [1]}}', 'a', 'b') j AS a, b WHERE id = 1
SELECT inline_outer(array(NULL, named_struct('a', 1)))

-- Lateral aliases, and other clauses
SELECT pay * 2 AS twice, twice + 1 AS more, more / 2 FROM emp
SELECT id + 1 AS id, id * 10 AS tens FROM emp
SELECT dept, sum(pay) AS total, total / count(*) AS each FROM emp GROUP BY dept
SELECT 1 AS a, 2 AS a, a
SELECT b, 1 AS b
SELECT name, rank() OVER (PARTITION BY dept ORDER BY pay DESC) AS r FROM emp QUALIFY r = 1
SELECT id FROM emp QUALIFY row_number() OVER (ORDER BY id DESC) <= 2
SELECT id FROM emp DISTRIBUTE BY dept SORT BY id DESC
SELECT count(*) FROM emp TABLESAMPLE (4 ROWS)
SELECT id FROM (SELECT id FROM range(0, 30, 1, 1)) TABLESAMPLE (30 PERCENT) REPEATABLE (7)

-- Ordered and statistical aggregates
SELECT dept, percentile_cont(0.3) WITHIN GROUP (ORDER BY pay), percentile_disc(0.3) WITHIN GROUP (ORDER BY pay DESC) FROM emp GROUP BY dept ORDER BY dept
SELECT id, percentile_disc(0.5) WITHIN GROUP (ORDER BY pay) OVER (PARTITION BY dept) AS p FROM emp ORDER BY id
SELECT dept, listagg(name, '; ') WITHIN GROUP (ORDER BY id DESC), approx_count_distinct(pay) FROM emp GROUP BY dept ORDER BY dept
SELECT dept, regr_slope(pay, id), regr_intercept(pay, id), regr_r2(pay, id), regr_sxx(pay, id), regr_sxy(pay, id), regr_avgy(pay, id) FROM emp GROUP BY dept
SELECT mode(pay), mode(boss, true), bit_or(id), try_sum(9223372036854775807), max_by(name, id, 2) FROM emp
SELECT id, nth_value(boss, 2) OVER w, nth_value(boss, 2) IGNORE NULLS OVER w FROM emp WINDOW w AS (ORDER BY id)
SELECT id, count(*) OVER (ORDER BY hired RANGE BETWEEN INTERVAL 200 DAYS PRECEDING AND CURRENT ROW) FROM emp
SELECT id, count(*) OVER (ORDER BY hired RANGE BETWEEN CURRENT ROW AND INTERVAL 1 YEAR FOLLOWING) FROM emp
SELECT window.start, count(*) FROM emp GROUP BY window(hired, '52 weeks', '26 weeks', '4 days')

-- Intervals
SELECT INTERVAL 1 DAY 2 HOURS, INTERVAL '90 minutes', INTERVAL -'1-2' YEAR TO MONTH, INTERVAL -5 MILLISECONDS, INTERVAL '1 02:03:04.5' DAY TO SECOND
SELECT string(INTERVAL 1 HOUR 5 SECONDS), string(INTERVAL -1 DAY 2 HOURS), string(INTERVAL 3 WEEKS * 1.5), string(INTERVAL 7 MONTHS / 2)
SELECT hired + INTERVAL 1 DAY, hired - INTERVAL 1 MONTH, hired + INTERVAL 1 HOUR, 1 + hired, hired - 1, hired - DATE '2020-01-01' FROM emp
SELECT timestamp(hired) - TIMESTAMP '2020-01-01 06:00:00', '2020-01-01' + INTERVAL 1 DAY, extract(DAY FROM hired - DATE '2020-01-01') FROM emp
SELECT avg(hired - DATE '2020-01-01'), sum(INTERVAL 1 MONTH * id), max(hired - DATE '2020-01-01') > INTERVAL 1 HOUR FROM emp
SELECT CAST(INTERVAL 1 DAY 2 HOURS AS BIGINT), CAST(INTERVAL 1.5 SECONDS AS DECIMAL(4,2)), CAST(2 AS INTERVAL DAY), CAST('1 02' AS INTERVAL DAY TO HOUR), CAST(INTERVAL 30 HOURS AS INTERVAL DAY)
SELECT INTERVAL 1 DAY + INTERVAL 1 HOUR, -INTERVAL 1 DAY, INTERVAL 1 DAY div INTERVAL 5 HOURS, TRY_CAST('soon' AS INTERVAL DAY)
SELECT sequence(DATE '2024-01-31', DATE '2024-05-01', INTERVAL 1 MONTH), sequence(DATE '2024-01-03', DATE '2024-01-01'), sequence(5, 0, -2)
SELECT INTERVAL 1 DAY / 0
SELECT INTERVAL 1 DAY + INTERVAL 1 MONTH
SELECT TIMESTAMP '2020-01-01' + 1
SELECT make_date(2023, 2, 29)
SELECT from_utc_timestamp(TIMESTAMP '2020-01-01', 'Mars/Olympus')

-- Lambdas
SELECT transform(xs, x -> transform(xs, (y, i) -> x * y + i + k)), transform(xs, k -> transform(array(1), k -> k + 1)) FROM nest
SELECT filter(array(s, NULL), it -> it.b.d > 1), aggregate(xs, '', (all, x) -> all || x, all -> length(all)) FROM nest
SELECT transform(array(id), x -> x + 1), count(*) FROM emp GROUP BY transform(array(id), x -> x + 1)
SELECT dept, transform(collect_list(id), x -> x - min(id)) FROM emp GROUP BY dept
SELECT array_sort(array('ccc', 'a', 'bb', 'b'), (a, b) -> length(b) - length(a)), forall(array(1, NULL), x -> x > 0)
SELECT transform(array(1, 0), x -> 1 / x)
SELECT transform(1, x -> x)
SELECT transform(array(1), (a, b, c) -> a)
SELECT transform_keys(map(1, 1, 2, 2), (k, v) -> 0)
SELECT abs(x -> x)

-- Text, JSON and hashes
SELECT format_string('%5d|%-6s|%,.2f|%08.3f|%e|%x|%s|%%|%2$S', id, name, pay * 1000, pay, pay, -id, 1.50) FROM emp
SELECT format_number(1234.5, '$#,##0.00'), format_number(0.256, '0.0%'), format_number(-0.5, '#.##'), format_number(7, '000')
SELECT conv('-ff', 16, 10), conv('ff', 16, -2), conv('zz!', 36, 10), bin(-2), hex(-1), hex('é'), base64(repeat('x', 60))
SELECT hash(name, pay, hired, 1.5, 1.5F, 12345678901234567890.1, TIMESTAMP '2020-01-01 00:00:00.000001', true), xxhash64(repeat(name, 21), id, pay, array(id, NULL)) FROM emp
SELECT get_json_object(j, '$.a[1].b'), get_json_object(j, '$.a[*].b'), get_json_object(j, '$.a[0]'), get_json_object(j, '$.n'), get_json_object(j, 'a') FROM VALUES ('{"a": [{"b": 1}, {"b": "x"}], "n": null}') AS t(j)
SELECT from_json('{"at": ["31/12/2020", "soon"], "n": 1}', 'at ARRAY<DATE>, n INT', map('dateFormat', 'dd/MM/yyyy'))
SELECT parse_url(u, 'HOST'), parse_url(u, 'QUERY', 'b'), parse_url(u, 'FILE'), parse_url(u, 'REF'), url_encode('a b&é*~') FROM VALUES ('https://me@Example.org:80/p?a=1&b=%20#top'), ('/only/path') AS t(u)
SELECT assert_true(id < 3, 'too many') FROM emp
SELECT randn(3), ceil(pay, -1), floor(pay, 1), bround(pay, 1), width_bucket(pay, 100, 50, 5) FROM range(0, 3, 1, 1), (SELECT 45.25D AS pay)
