-- Select lists
SELECT * FROM emp
select ID, Emp.Name, emp.* from EMP where Dept = 10
SELECT ALL dept FROM emp
SELECT DISTINCT dept, pay > 50 FROM emp
SELECT * EXCEPT (pay, HIRED) FROM emp
SELECT e.* EXCEPT (dept), d.title FROM emp e JOIN depts d ON e.dept = d.dept
SELECT * EXCEPT (d.dept, hired) FROM emp e JOIN depts d ON e.dept = d.dept
SELECT * EXCEPT (nope) FROM emp
SELECT * EXCEPT (id, id) FROM emp
SELECT s.*, s.b.* FROM nest
SELECT s.* EXCEPT (b) FROM nest
SELECT x.* FROM emp
SELECT *
SELECT 1 WHERE 1 = 0
SELECT nmae FROM emp
SELECT emp.id FROM emp e
SELECT id AS x FROM emp WHERE x > 1
SELECT * FROM nowhere
SELECT id FROM emp WHERE pay
SELECT id FROM emp WHERE max(pay) > 1
SELECT id FROM emp WHERE rank() OVER (ORDER BY id) = 1
SELECT explode(xs) AS x, k FROM nest
TABLE depts
FROM depts SELECT title WHERE dept > 10
-- FROM
SELECT a, t.b FROM depts AS t(a, b, c)
SELECT * FROM depts t(a, b)
SELECT x FROM (SELECT id + 1 AS x FROM emp) WHERE x > 5
SELECT x FROM (SELECT id AS x FROM emp) WHERE pay > 5
SELECT q.x FROM ((SELECT id FROM emp)) q(x)
SELECT * FROM (emp JOIN depts USING (dept)) j WHERE j.budget > 90
VALUES (1, 'a'), (2.5, NULL)
SELECT * FROM VALUES 1, 2, 3
SELECT n * 2 FROM (VALUES (1), (1 + 1), (3000000000)) AS t(n)
VALUES (array(1, 2), named_struct('a', 1)), (array(3), named_struct('a', 2))
VALUES (NULL), (NULL)
VALUES (1, 2), (3)
VALUES (1), ('a')
VALUES (max(1))
SELECT * FROM range(3)
SELECT r.id FROM range(10, 0, -4) r
SELECT * FROM range(2, 5, 1, 2) AS t(n)
-- Joins
SELECT e.id, d.title FROM emp e JOIN depts d ON e.dept = d.dept
SELECT e.id, d.title FROM emp e LEFT OUTER JOIN depts d ON e.dept = d.dept AND d.budget > 90
SELECT id, title FROM emp RIGHT JOIN depts ON emp.dept = depts.dept
SELECT * FROM emp FULL JOIN depts USING (dept)
SELECT dept, e.dept, d.dept FROM emp e FULL OUTER JOIN depts d USING (dept) WHERE d.dept IS NULL OR e.dept IS NULL
SELECT d.* FROM emp e INNER JOIN depts d USING (dept)
SELECT * FROM emp NATURAL JOIN depts
SELECT * FROM depts NATURAL LEFT JOIN range(2)
SELECT * FROM depts LEFT SEMI JOIN emp ON emp.dept = depts.dept
SELECT * FROM depts d ANTI JOIN emp USING (dept)
SELECT count(*) FROM emp CROSS JOIN depts
SELECT id, title FROM emp, depts WHERE emp.dept = depts.dept AND pay < budget
SELECT a.id, b.id, c.id FROM emp a JOIN emp b ON a.boss = b.id LEFT JOIN emp c ON b.boss = c.id
SELECT a.id, title FROM emp a, emp b JOIN depts d ON a.dept = d.dept WHERE a.id = b.boss
SELECT dept FROM emp JOIN depts ON emp.dept = depts.dept
SELECT * FROM emp JOIN depts USING (title)
SELECT * FROM emp JOIN depts ON 1
SELECT d.dept, count(e.id) FROM emp e RIGHT JOIN depts d USING (dept) GROUP BY d.dept HAVING d.dept > 10 ORDER BY d.dept
SELECT e.dept, count(*) FROM emp e RIGHT JOIN depts d USING (dept) GROUP BY e.dept ORDER BY e.dept
-- Grouping
SELECT dept, count(*), avg(pay) FROM emp GROUP BY dept
SELECT max(pay) FROM emp GROUP BY dept
SELECT id % 2, sum(id) + id % 2 FROM emp GROUP BY id % 2
SELECT id % 2 AS odd, count(*) FROM emp GROUP BY odd
SELECT id % 2 AS id, count(*) FROM emp GROUP BY id
SELECT int(ceil(pay / 50)) AS bin, count(*) FROM emp WHERE pay > 0 GROUP BY 1 ORDER BY 1
SELECT 7 AS seven, count(*) FROM emp GROUP BY seven
SELECT *, count(*) FROM bag1 GROUP BY 1
SELECT dept FROM emp GROUP BY 2
SELECT dept FROM emp GROUP BY *
SELECT dept, count(*) FROM emp GROUP BY 2
SELECT count(*) AS c FROM emp GROUP BY c
SELECT dept, id % 2 AS odd, max(pay) FROM emp GROUP BY ALL
SELECT count(*) FROM emp GROUP BY ALL
SELECT id + count(*) FROM emp GROUP BY ALL
SELECT name, count(*) FROM emp GROUP BY dept
SELECT name, count(*) FROM emp
SELECT count(*), sum(pay) FROM emp WHERE id > 100
SELECT dept FROM emp GROUP BY dept HAVING count(*) > 1 AND dept > 10
SELECT dept, sum(pay) AS total FROM emp GROUP BY dept HAVING total > 180
SELECT dept, sum(pay) AS pay FROM emp GROUP BY dept HAVING sum(pay) > 180
SELECT dept, sum(pay) AS pay FROM emp GROUP BY dept HAVING pay > 180
SELECT dept + 10 AS dept, count(*) FROM emp GROUP BY dept HAVING dept = 20
SELECT count(*) FROM emp GROUP BY id % 2 HAVING id % 2 = 1
SELECT id % 2 AS odd, count(*) FROM emp GROUP BY 1 HAVING odd = 1
SELECT dept FROM emp GROUP BY dept HAVING pay > 1
SELECT max(id) FROM emp HAVING min(id) = 1
SELECT id FROM emp HAVING id > 1
SELECT dept FROM emp GROUP BY dept HAVING count(*)
SELECT dept FROM emp GROUP BY dept HAVING rank() OVER (ORDER BY dept) = 1
SELECT dept, rank() OVER (ORDER BY sum(pay)) AS r, sum(sum(pay)) OVER () AS whole FROM emp GROUP BY dept HAVING count(*) > 1
-- Order and limits
SELECT id, pay FROM emp ORDER BY pay DESC, id DESC
SELECT id, pay FROM emp ORDER BY 2 DESC NULLS FIRST, 1
SELECT name FROM emp ORDER BY pay ASC NULLS LAST, -id
SELECT -id AS id FROM emp ORDER BY id
SELECT -id AS id FROM emp e ORDER BY e.id
SELECT id AS x FROM emp ORDER BY x % 2, id
SELECT dept, pay FROM emp ORDER BY ALL DESC
SELECT id FROM emp ORDER BY 2
SELECT id, id FROM emp ORDER BY id DESC
SELECT dept FROM emp GROUP BY dept ORDER BY sum(pay) DESC
SELECT dept, count(*) AS n FROM emp GROUP BY dept HAVING max(id) > 2 ORDER BY n DESC
SELECT dept FROM emp GROUP BY dept ORDER BY count(*) DESC, min(id)
SELECT count(*) FROM emp GROUP BY id % 4 ORDER BY id % 4
SELECT dept FROM emp GROUP BY dept ORDER BY pay
SELECT DISTINCT e.dept FROM emp e ORDER BY e.dept DESC
SELECT DISTINCT dept FROM emp ORDER BY pay
SELECT DISTINCT dept AS d FROM emp ORDER BY dept
SELECT DISTINCT id % 2 FROM emp ORDER BY id % 2
SELECT DISTINCT dept, count(*) FROM emp GROUP BY dept ORDER BY count(*)
SELECT id FROM emp ORDER BY id LIMIT 2 OFFSET 1
SELECT id FROM emp ORDER BY id LIMIT ALL OFFSET 4
SELECT id FROM emp LIMIT 0
SELECT id FROM emp LIMIT -1
SELECT id FROM emp LIMIT 1.5
SELECT id FROM emp LIMIT id
SELECT id FROM emp ORDER BY id LIMIT 1 + 1
-- Set operations and WITH
SELECT n FROM bag1 UNION SELECT n FROM bag2
SELECT n FROM bag1 UNION ALL SELECT n + 0.5 AS m FROM bag2 ORDER BY n DESC LIMIT 4
SELECT n FROM bag1 INTERSECT SELECT n FROM bag2
SELECT n FROM bag1 INTERSECT ALL SELECT n FROM bag2
SELECT n FROM bag1 EXCEPT DISTINCT SELECT n FROM bag2
SELECT n FROM bag1 MINUS ALL SELECT n FROM bag2
SELECT 9 UNION SELECT n FROM bag1 INTERSECT SELECT 2
SELECT * FROM bag1 EXCEPT (SELECT 1) UNION ALL SELECT 1
(SELECT id FROM emp ORDER BY id DESC LIMIT 1) UNION ALL (SELECT id FROM emp ORDER BY id LIMIT 1) ORDER BY 1
SELECT * FROM ((SELECT 1 AS a) UNION (SELECT 2)) u
SELECT id FROM emp UNION SELECT id FROM emp ORDER BY pay
SELECT 1, 2 UNION SELECT 1
SELECT 1 UNION SELECT DATE '2020-01-01'
WITH a AS (SELECT id, pay FROM emp), b(n) AS (SELECT max(pay) FROM a) SELECT a.id FROM a JOIN b ON a.pay = b.n
WITH emp AS (SELECT id FROM emp WHERE id < 3) SELECT * FROM emp x, emp y
WITH a AS (SELECT 1 AS n) SELECT * FROM (WITH a AS (SELECT n + 1 AS n FROM a) SELECT * FROM a) UNION ALL SELECT * FROM A
WITH a AS (SELECT 1), a AS (SELECT 2) SELECT * FROM a
WITH a AS (SELECT * FROM b), b AS (SELECT 2) SELECT * FROM a
-- Queries as a course writes them
WITH ranked AS (SELECT *, dense_rank() OVER (PARTITION BY dept ORDER BY pay DESC) AS place FROM emp) SELECT name, place FROM ranked WHERE place <= 2 ORDER BY dept, place
SELECT year(hired) AS year, count(*) AS count, round(avg(pay), 1) avg FROM emp WHERE hired >= '2020-01-01' GROUP BY year(hired) ORDER BY year
SELECT CASE WHEN pay > 90 THEN 'high' ELSE 'low' END AS band, count(*) * 100.0 / sum(count(*)) OVER () AS share FROM emp GROUP BY band ORDER BY share DESC
SELECT d.title, coalesce(t.total, 0) total FROM depts d LEFT JOIN (SELECT dept, sum(pay) total FROM emp GROUP BY dept) t USING (dept) ORDER BY total DESC, d.dept
SELECT t.n, count(*) FROM (SELECT dept, count(*) AS n FROM emp GROUP BY dept) t GROUP BY t.n HAVING count(*) > 0 ORDER BY t.n
SELECT e.dept, d.dept FROM emp e LEFT JOIN depts d USING (dept) WHERE d.dept > 10 ORDER BY d.dept, id
SELECT a.dept, b.dept, c.dept FROM depts a JOIN depts b USING (dept) JOIN depts c USING (dept) WHERE b.dept > 10
SELECT Dept, SUM(PAY) FROM emp GROUP BY DEPT ORDER BY DEPT
SELECT dept AS a, dept AS b, dept FROM emp GROUP BY a, dept ORDER BY b
SELECT s.a, count(*) FROM nest GROUP BY s.a HAVING s.a > 0 ORDER BY s.a
SELECT x.id, y.id FROM (SELECT id FROM emp ORDER BY id LIMIT 2) x JOIN (SELECT id FROM emp ORDER BY id DESC LIMIT 2) y ON x.id + y.id = 7
