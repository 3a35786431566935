-- Correlated subqueries
SELECT id FROM t WHERE qty IN (SELECT qty FROM t u WHERE u.shop = t.shop ORDER BY qty OFFSET 1)
SELECT (SELECT max(id) FROM (SELECT id FROM t u WHERE u.shop = t.shop ORDER BY id OFFSET 1)) FROM t
SELECT (SELECT sum(id) FROM (SELECT id FROM t u WHERE u.id >= t.id ORDER BY id DESC LIMIT 2 OFFSET 1)) FROM t
SELECT id FROM t WHERE EXISTS (SELECT qty FROM t u WHERE u.shop = t.shop INTERSECT SELECT 5)
SELECT id FROM t WHERE id IN (SELECT id FROM t u WHERE u.shop = t.shop EXCEPT SELECT 2)
SELECT id FROM t WHERE id IN (SELECT id FROM t u WHERE u.shop = t.shop EXCEPT ALL SELECT 2)
SELECT id FROM t WHERE EXISTS (SELECT 5 INTERSECT ALL SELECT qty FROM t u WHERE u.shop = t.shop)
SELECT id FROM t WHERE EXISTS (SELECT 5 EXCEPT SELECT qty FROM t u WHERE u.shop = t.shop)
SELECT (SELECT count(b.id) FROM t a LEFT JOIN t b ON b.id = a.id AND a.shop = t.shop) FROM t
SELECT (SELECT count(a.id) FROM t a RIGHT JOIN t b ON b.id = a.id AND a.shop = t.shop) FROM t
SELECT (SELECT count(*) FROM t a SEMI JOIN t b ON b.id >= a.id AND a.shop = t.shop) FROM t
SELECT (SELECT count(*) FROM t a ANTI JOIN t b ON b.id = a.id AND a.id < t.id) FROM t
SELECT (SELECT max(s) FROM (SELECT sum(u.id) OVER (ORDER BY u.id * t.id) AS s FROM t u)) FROM t
SELECT (SELECT max(s) FROM (SELECT sum(u.id * t.id) OVER (PARTITION BY u.id > t.id) AS s FROM t u)) AS top FROM t
SELECT id FROM t WHERE EXISTS (SELECT 1 FROM t u WHERE exists(array(u.id), x -> x = t.id + 2))
SELECT id FROM t WHERE EXISTS (SELECT 1 FROM t u WHERE size(array_remove(array(u.qty, 1), t.id)) = 1)
SELECT (SELECT transform(array(1), x -> x + t.id)) FROM t
SELECT (SELECT count(*) FROM (SELECT * FROM t u WHERE u.id < t.id) TABLESAMPLE (50 PERCENT)) FROM t
SELECT (SELECT * FROM VALUES (t.id)) FROM t
SELECT (WITH c AS (SELECT t.id AS x) SELECT (SELECT x FROM c)) FROM t
SELECT shop, count(*) FROM t GROUP BY shop HAVING EXISTS (SELECT 1 FROM t u WHERE u.qty < min(t.qty))
SELECT shop FROM t GROUP BY shop HAVING (SELECT count(*) FROM t u WHERE u.id <= count(t.qty) + max(t.id) - 2) > 2

-- Grouping sets
SELECT count(*), max(qty), grouping_id() FROM t WHERE shop = 'z' GROUP BY GROUPING SETS (())
SELECT count(*), max(qty) FROM t WHERE shop = 'z' GROUP BY GROUPING SETS ((), ())
SELECT count(*), max(qty) FROM t WHERE shop = 'z' GROUP BY ROLLUP(shop)
SELECT shop, count(*) FROM t GROUP BY shop GROUPING SETS (())
SELECT id, count(*) FROM t GROUP BY id GROUPING SETS ((shop))
SELECT id, shop, count(*) FROM t GROUP BY id, ROLLUP(shop)
SELECT shop, grouping(shop), grouping_id() FROM t GROUP BY GROUPING SETS ((shop))
SELECT shop, grouping__id FROM t GROUP BY ROLLUP(shop) ORDER BY grouping__id, shop

-- Keys that differ only in the order of their operands
SELECT id + qty, count(*) FROM t WHERE id = 1 GROUP BY GROUPING SETS ((id + qty), (qty + id))
SELECT id + qty + 1, count(*) FROM t GROUP BY 1 + (qty + id)
SELECT id > qty, id = qty, greatest(id, qty), id IN (1, 2) FROM t GROUP BY qty < id, qty = id, greatest(qty, id), id IN (2, 1)
SELECT id * qty, grouping(qty * id) FROM t GROUP BY ROLLUP(id * qty)
SELECT id - qty FROM t GROUP BY qty - id

-- Generators
SELECT shop, explode(array('x', 'y')), sum(sum(qty)) OVER () FROM t GROUP BY shop
SELECT sum(qty) OVER (), explode(array('x', 'y')) FROM t
SELECT explode(array('x', 'y')), count(*) OVER (), count(*) FROM t
SELECT explode(array(1, 2)), explode(array(1, 2))
SELECT explode(array(1, 2)), col + 1, sum(col) OVER () AS total
SELECT e + 1, explode(xs) AS e, explode(array(array(0), array(1, 2))) AS xs
SELECT 1 AS pos, posexplode(array('x', 'y')) AS (pos, val), pos * 10
SELECT 1 AS a, explode(array(1, 2)) AS a, a * 10
SELECT explode(collect_list(id)) AS e FROM t HAVING e > 2
SELECT shop, explode(collect_list(id)) AS e, count(*) OVER () FROM t GROUP BY shop HAVING e > 1
SELECT shop, explode(collect_list(id)) AS e, count(*) OVER () FROM t GROUP BY shop HAVING shop = 'a'
SELECT explode(array(id, 1)) AS e, count(*) FROM t GROUP BY 1
SELECT stack(2, id + 10L, count(qty)) FROM t GROUP BY ALL
SELECT explode(array(id, 1)) AS e, count(*) FROM t GROUP BY e
SELECT count(*) FROM t GROUP BY explode(array(id, 1))
SELECT * FROM t LATERAL VIEW explode(array(sum(id))) e AS x
SELECT 1 AS (a, b)

-- Random numbers are drawn only where they are computed
SELECT id FROM t WHERE id > 1 AND rand(1) > 0.6
SELECT id FROM t WHERE id = 1 OR rand(1) > 0.6
SELECT id, CASE WHEN id = 1 THEN rand(1) WHEN rand(2) > 0.4 THEN randn(1) ELSE rand(1) + 1 END, coalesce(qty, rand(3)) FROM t
SELECT id, IF(id > 2, monotonically_increasing_id(), -1) FROM t
SELECT rand(1) AS r, IF(r > 0.3, r, 0) AS s FROM t
SELECT monotonically_increasing_id(), rand(1), explode(array(1, 2)) FROM t
SELECT monotonically_increasing_id(), rand(1), explode(array(1, 2)) FROM t GROUP BY shop
SELECT row_number() OVER (ORDER BY id DESC), rand(1), monotonically_increasing_id() FROM t
SELECT * FROM t a JOIN t b ON rand(1) > 0.5
SELECT * FROM VALUES (rand(5)), (3D)

-- Natural joins
SELECT * FROM (SELECT id, qty AS id, shop FROM t) NATURAL JOIN (SELECT 1 AS id)
SELECT * FROM (SELECT id, qty AS id, shop FROM t) NATURAL JOIN (SELECT 1 AS id, 6 AS id)
SELECT sum(qty) FROM t NATURAL JOIN (SELECT id FROM t) u GROUP BY shop ORDER BY max(u.id) DESC

-- Names
SELECT id FROM (SELECT id, -id AS all FROM t) ORDER BY all
SELECT count(*) AS n, shop FROM (SELECT shop, -id AS all FROM t) GROUP BY shop, all ORDER BY all
SELECT shop AS all, id, count(*) FROM t GROUP BY all
SELECT qty AS id, id FROM t ORDER BY id DESC
SELECT qty AS id, -id AS id FROM t ORDER BY id DESC
SELECT shop AS a, id AS a FROM t GROUP BY id, a
SELECT 'a' AS s, s.id FROM (SELECT struct(id) AS s FROM t) ORDER BY s.id DESC
SELECT -xs[0] AS xs FROM (SELECT array(id) AS xs FROM t) ORDER BY xs[0]
SELECT s.id, id + 1 FROM (SELECT struct(id) AS s FROM t)
SELECT * FROM VALUES (3 AS a, 4 AS b)
SELECT count(t.*) FROM t

-- What a clause cannot hold
SELECT sum(id) FILTER (WHERE min(qty) > 1) FROM t
SELECT sum(id) FILTER (WHERE rank() OVER (ORDER BY id) > 1) FROM t
SELECT sum(id) FILTER (WHERE rand(1) > 0.5) FROM t
SELECT count(*) FROM t GROUP BY rank() OVER (ORDER BY id)
SELECT id FROM t WHERE assert_true(id > 0)
SELECT count(*) OVER (ORDER BY date_from_unix_date(id) RANGE INTERVAL 36 HOURS PRECEDING) FROM t
SELECT * FROM t PIVOT (sum(qty) FOR shop IN (id))

-- Others
SELECT * FROM (SELECT array(id, 1) AS xs, qty FROM t) PIVOT (sum(qty) FOR xs IN (array(1, 1), array(2, 1)))
SELECT * FROM (SELECT id, qty FROM t) PIVOT (sum(qty) FOR id IN (-1, 1 + 1))
SELECT transform(array(1, 2), 0), aggregate(array(1, 2), 0, 100) AS total, zip_with(array(1), array(2), id) AS ids FROM t
SELECT string(x) FROM (SELECT DISTINCT x FROM VALUES (-0D), (0D) AS v(x))
SELECT * FROM range(-(1 + 1), +2)
