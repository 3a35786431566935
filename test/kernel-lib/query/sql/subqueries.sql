-- Scalar
SELECT (SELECT max(pay) FROM emp), (SELECT 1) + 1, ((SELECT count(*) FROM emp))
SELECT id FROM emp WHERE pay > (SELECT avg(pay) FROM emp)
SELECT id, (SELECT pay FROM emp WHERE id > 100) AS none FROM emp
SELECT (SELECT id FROM emp)
SELECT (SELECT id, pay FROM emp LIMIT 1)
SELECT id FROM emp WHERE id = (SELECT id FROM emp ORDER BY pay DESC LIMIT 1)
SELECT id FROM emp a WHERE pay >= (SELECT avg(pay) FROM emp b WHERE b.dept = a.dept)
SELECT title, (SELECT count(*) FROM emp WHERE emp.dept = depts.dept) FROM depts
SELECT title, (SELECT count(*) + 1 FROM emp WHERE pay < budget) AS n FROM depts
SELECT id, (SELECT title FROM depts d WHERE d.dept = e.dept) AS title FROM emp e ORDER BY id DESC
SELECT title, (SELECT name FROM emp e WHERE e.dept = d.dept) AS name FROM depts d
SELECT title, (SELECT name FROM emp e WHERE e.dept = d.dept ORDER BY pay DESC LIMIT 1) AS top FROM depts d
SELECT id, (SELECT id + 1) AS next FROM emp
SELECT k FROM nest WHERE (SELECT count(*) FROM emp WHERE id > s.b.d) = 4
SELECT dept, sum(pay) / (SELECT sum(pay) FROM emp) AS share FROM emp GROUP BY dept
SELECT dept FROM emp GROUP BY dept HAVING avg(pay) > (SELECT avg(pay) FROM emp)
SELECT dept FROM emp e GROUP BY dept HAVING max(pay) > (SELECT max(budget) FROM depts d WHERE d.dept = e.dept)
SELECT sum(pay - (SELECT min(pay) FROM emp)) AS above FROM emp
SELECT pay > (SELECT avg(pay) FROM emp) AS high, count(*) FROM emp GROUP BY 1
SELECT id FROM emp ORDER BY id * (SELECT -1)
SELECT id, sum(id + (SELECT 1)) OVER (ORDER BY id) AS running FROM emp ORDER BY id
SELECT (SELECT sum(e.pay + d.budget) FROM emp e) FROM depts d
SELECT (SELECT nope FROM emp) FROM depts
WITH top AS (SELECT max(pay) AS pay FROM emp) SELECT id FROM emp WHERE pay = (SELECT pay FROM top)
-- IN
SELECT title FROM depts WHERE dept IN (SELECT dept FROM emp)
SELECT title FROM depts WHERE dept NOT IN (SELECT dept FROM emp)
SELECT title FROM depts WHERE dept NOT IN (SELECT dept FROM emp WHERE dept IS NOT NULL)
SELECT id FROM emp WHERE dept NOT IN (SELECT dept FROM depts WHERE dept > 100)
SELECT id, boss IN (SELECT id FROM emp WHERE dept = 10) FROM emp WHERE boss IS NOT NULL
SELECT id FROM emp WHERE id IN (SELECT budget / 50 FROM depts) OR id = 5
SELECT id FROM emp WHERE (dept, pay) IN (SELECT dept, max(pay) FROM emp GROUP BY dept)
SELECT id FROM emp WHERE (dept, pay) NOT IN (SELECT dept, max(pay) FROM emp WHERE dept > 0 GROUP BY dept)
SELECT id FROM emp a WHERE boss IN (SELECT id FROM emp b WHERE b.dept = a.dept)
SELECT id FROM emp a WHERE boss NOT IN (SELECT id FROM emp b WHERE b.dept = a.dept)
SELECT id FROM emp WHERE id IN (SELECT n FROM bag1 UNION SELECT n FROM bag2)
SELECT id FROM emp WHERE id IN (SELECT id FROM emp ORDER BY id DESC LIMIT 2)
SELECT id FROM emp WHERE id IN (SELECT dept, budget FROM depts)
SELECT id FROM emp WHERE hired IN (SELECT dept FROM depts)
-- EXISTS
SELECT title FROM depts d WHERE EXISTS (SELECT * FROM emp WHERE dept = d.dept)
SELECT title FROM depts d WHERE NOT EXISTS (SELECT 1 FROM emp e WHERE e.dept = d.dept AND pay > budget)
SELECT id, EXISTS (SELECT 1 FROM emp b WHERE b.boss = a.id) FROM emp a
SELECT EXISTS (SELECT 1 FROM emp WHERE id > 100), exists(SELECT max(id) FROM emp WHERE id > 100)
SELECT id FROM emp a WHERE EXISTS (SELECT 1 FROM emp b WHERE b.boss = a.id AND EXISTS (SELECT 1 FROM emp c WHERE c.boss = b.id))
SELECT id FROM emp a WHERE EXISTS (SELECT 1 FROM depts WHERE EXISTS (SELECT 1 FROM emp c WHERE c.boss = a.id))
SELECT title FROM depts d WHERE EXISTS (SELECT 1 FROM (SELECT * FROM emp WHERE dept = d.dept) GROUP BY dept HAVING count(*) > 2)
SELECT title FROM depts d WHERE EXISTS (SELECT 1 FROM emp a JOIN emp b ON a.boss = b.id AND b.dept = d.dept)
-- In a join's condition
SELECT id, title FROM emp e JOIN depts d ON e.dept = d.dept AND e.pay < (SELECT max(pay) FROM emp)
SELECT id, title FROM depts d LEFT JOIN emp e ON e.dept = d.dept AND e.pay > (SELECT avg(pay) FROM emp)
SELECT id, title FROM depts d LEFT JOIN emp e ON e.dept = d.dept AND e.id IN (SELECT boss FROM emp)
-- Deeper shapes
SELECT dept, count(*) FROM emp e WHERE pay IN (SELECT max(pay) FROM emp WHERE dept = e.dept) GROUP BY dept ORDER BY dept
SELECT title, (SELECT first(name) FROM emp e WHERE e.dept = d.dept) AS one, (SELECT count(DISTINCT pay) FROM emp e WHERE e.dept = d.dept) AS n FROM depts d
SELECT title FROM depts d WHERE 2 IN (SELECT rank() OVER (ORDER BY pay) FROM emp e WHERE e.dept = d.dept)
SELECT title FROM depts d WHERE EXISTS (SELECT DISTINCT pay FROM emp e WHERE e.dept = d.dept LIMIT 1)
SELECT id FROM emp e WHERE EXISTS (SELECT 1 FROM bag1 WHERE n = e.id UNION ALL SELECT 1 FROM bag2 WHERE n = e.id)
SELECT id, CASE WHEN id IN (SELECT boss FROM emp) THEN 'boss' ELSE 'staff' END AS role FROM emp
SELECT id FROM emp WHERE pay = (SELECT max(pay) FROM emp WHERE pay < (SELECT max(pay) FROM emp))
SELECT id FROM emp a WHERE (dept, pay) IN (SELECT dept, pay FROM emp b WHERE b.id >= a.id + 0)
SELECT title FROM depts d WHERE (SELECT sum(pay) FROM emp e WHERE e.dept = d.dept) / budget > 2
SELECT title FROM depts d WHERE EXISTS (SELECT 1 FROM emp e WHERE CAST(e.pay AS INT) % d.dept = 0)
SELECT title, (SELECT max(pay) FROM emp e WHERE e.dept = d.dept) AS top FROM depts d ORDER BY top DESC
