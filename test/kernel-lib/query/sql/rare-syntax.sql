-- Rows and structs
SELECT * FROM VALUES (named_struct('w', 3, 'h', 4))
SELECT * FROM VALUES (struct(3, 4))
SELECT * FROM VALUES struct(3)
SELECT id FROM emp WHERE struct(id, dept) IN (SELECT 1, 10)
SELECT count(*) AS n FROM emp GROUP BY ROLLUP (named_struct('a', dept, 'b', boss)) ORDER BY n

-- Clauses
SELECT x LATERAL VIEW explode(array(1, 2)) e AS x
FROM depts SELECT dept, x LATERAL VIEW explode(array(1, 2)) e AS x ORDER BY dept, x
SELECT id, sum(id) OVER w AS total FROM emp WINDOW w AS v, v AS (ORDER BY id) ORDER BY id
SELECT id, sum(id) OVER (CLUSTER BY dept) AS total FROM emp ORDER BY id
SELECT id FROM session.emp ORDER BY id
SELECT * FROM rnage(3)

-- Expressions
SELECT substring('abcd', 2 FOR 2) AS a, substring('abcd' FROM 2, 2) AS b, substr('abcd' FROM 2) AS c
SELECT current_date, current_timestamp FROM VALUES (1, 2) AS t(current_date, current_timestamp)
SELECT CAST('2020-01-01' AS TIMESTAMP WITHOUT TIME ZONE) AS a, CAST('2020-01-01' AS TIMESTAMP WITH LOCAL TIME ZONE) AS b
SELECT TIMESTAMP '2020-01-01 12:00:00+1:0' AS a, TIMESTAMP '2020-01-01 12:00:00UTC+080000' AS b
SELECT TIMESTAMP '2020-01-01 12:00:00+25:00'
SELECT string(INTERVAL -'178956970-8' YEAR TO MONTH) AS a, string(INTERVAL -'-1 2' DAY TO HOUR) AS b
SELECT percentile_cont(0.5) FROM emp
SELECT sum(id) WITHIN GROUP (ORDER BY id) FROM emp

-- Settings
SET spark.sql.sources.partitionOverwriteMode
SET my.key = 1; SELECT 2
SET my key
RESET my.key = 1
SET TIME ZONE INTERVAL 19 HOURS
