//! Integer hulls, against the enumeration of all points and under changes of the lattice's basis.

use eliminant::{BigInt, Context, ErrorKind, IntegerHull, Polyhedron, RealFormula, Result};
use std::collections::BTreeSet;

/// Rows a_1, .., a_d, b that stand for a·x <= b, or points.
type Rows = Vec<Vec<i64>>;

struct Random(u64);

impl Random {
    fn within(&mut self, bound: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 >> 20) % (2 * bound as u64 + 1)) as i64 - bound
    }

    /// Inequalities inside a box, of which some come in pairs that leave a thin slab or a hyperplane.
    fn polytope(&mut self, dimension: usize, radius: i64, size: i64) -> Rows {
        let mut rows = Rows::new();
        for _ in 0..3 + self.within(dimension as i64).abs() {
            let normal: Vec<i64> = (0..dimension).map(|_| self.within(size)).collect();
            let bound = size * radius / 3 + self.within(size * radius / 2);
            if self.within(6) == 0 {
                let thickness = self.within(size).abs() * self.within(1).abs();
                rows.push(normal.iter().map(|a| -a).chain([thickness - bound]).collect());
            }
            rows.push([normal, vec![bound]].concat());
        }
        [rows, cube(dimension, radius)].concat()
    }
}

fn cube(dimension: usize, radius: i64) -> Rows {
    let side = |axis, sign| (0..dimension).map(|i| sign * i64::from(i == axis)).chain([radius]).collect();
    (0..dimension).flat_map(|axis| [side(axis, 1), side(axis, -1)]).collect()
}

fn big(rows: &Rows) -> Vec<Vec<BigInt>> {
    rows.iter().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect()
}

fn small(rows: &[Vec<BigInt>]) -> Rows {
    rows.iter().map(|row| row.iter().map(|entry| entry.try_into().unwrap()).collect()).collect()
}

fn names(dimension: usize) -> Vec<String> {
    (0..dimension).map(|axis| format!("x{axis}")).collect()
}

fn hull_of(dimension: usize, rows: &[Vec<BigInt>]) -> IntegerHull {
    Polyhedron::new(&names(dimension), rows).unwrap().integer_hull(&Context::new()).unwrap()
}

fn read(text: &str) -> Result<Polyhedron> {
    let cx = Context::new();
    Polyhedron::from_formula(&RealFormula::parse(text, &cx)?, &cx)
}

fn parsed(text: &str) -> IntegerHull {
    read(text).unwrap().integer_hull(&Context::new()).unwrap()
}

/// A row's a·x, without its bound.
fn value(row: &[i64], point: &[i64]) -> i64 {
    row.iter().zip(point).map(|(a, x)| a * x).sum()
}

fn slack(row: &[i64], point: &[i64]) -> i64 {
    row[point.len()] - value(row, point)
}

/// Both ends of each row of integer points in a box that satisfy the inequalities.
fn enumerate(dimension: usize, radius: i64, rows: &Rows) -> Rows {
    let side = 2 * radius + 1;
    let mut points = Rows::new();
    for code in 0..side.pow(dimension as u32 - 1) {
        let start: Vec<i64> = (0..dimension as u32 - 1).map(|axis| code / side.pow(axis) % side - radius).collect();
        let mut low = -radius;
        let mut high = radius;
        for row in rows {
            let room = row[dimension] - value(row, &start);
            match row[dimension - 1] {
                0 if room < 0 => high = i64::MIN,
                0 => {}
                a if a > 0 => high = high.min(room.div_euclid(a)),
                a => low = low.max(-room.div_euclid(-a)),
            }
        }
        if low <= high {
            points.extend([low, high].map(|last| [&start[..], &[last]].concat()));
        }
    }
    points
}

fn rank(rows: impl Iterator<Item = Vec<i64>>) -> usize {
    let mut pivots: Vec<(usize, Vec<BigInt>)> = Vec::new();
    for mut row in big(&rows.collect()) {
        for (place, pivot) in &pivots {
            row = row.iter().zip(pivot).map(|(a, b)| a * &pivot[*place] - b * &row[*place]).collect();
        }
        pivots.extend(row.iter().position(|entry| *entry != BigInt::ZERO).map(|place| (place, row)));
    }
    pivots.len()
}

/// Checks a bounded hull against the definition.
fn check_polytope(dimension: usize, radius: i64, rows: &Rows, random: &mut Random) {
    let hull = hull_of(dimension, &big(rows));
    let [vertices, facets, equations] = [&hull.vertices, &hull.facets, &hull.equations].map(|rows| small(rows));
    let points = enumerate(dimension, radius, rows);
    assert_eq!(vertices.is_empty(), points.is_empty(), "{rows:?}");
    assert!(vertices.is_sorted_by(|a, b| a < b) && hull.rays.is_empty() && hull.lines.is_empty(), "{rows:?}");
    for point in &points {
        assert!(facets.iter().all(|facet| slack(facet, point) >= 0), "{rows:?}");
        assert!(equations.iter().all(|equation| slack(equation, point) == 0), "{rows:?}");
    }
    for vertex in &vertices {
        assert!(rows.iter().all(|row| slack(row, vertex) >= 0), "{rows:?}");
        let tight = facets.iter().chain(&equations).filter(|row| slack(row, vertex) == 0);
        assert_eq!(rank(tight.cloned()), dimension, "{rows:?}");
    }
    for facet in &facets {
        let tight = vertices.iter().filter(|vertex| slack(facet, vertex) == 0);
        assert_eq!(rank(tight.map(|vertex| [&vertex[..], &[1]].concat())), dimension - equations.len(), "{rows:?}");
    }
    if dimension == 3 && equations.is_empty() && !vertices.is_empty() {
        // Euler's formula notices a missing facet. Each facet has as many edges as vertices.
        let corners = facets.iter().flat_map(|facet| vertices.iter().filter(|vertex| slack(facet, vertex) == 0));
        assert_eq!(vertices.len() + facets.len(), corners.count() / 2 + 2, "{rows:?}");
    }
    for _ in 0..5 {
        let form: Vec<i64> = (0..dimension).map(|_| random.within(100)).collect();
        let [ours, all] = [&vertices, &points].map(|points| points.iter().map(|point| value(&form, point)).max());
        assert_eq!(ours, all, "{rows:?}");
    }
}

#[test]
fn the_triangle_of_the_paper() {
    let hull = parsed("2*x + 5*y <= 64, 7*x + 5*y >= 20, 3*x - 6*y <= -7");
    assert_eq!(small(&hull.vertices), [[-8, 16], [-7, 14], [-5, 11], [0, 4], [1, 3], [3, 3], [11, 7], [12, 8]]);
    assert!(hull.relations().contains(&"x - 2*y <= -3".into()));
}

#[test]
fn polytopes_agree_with_enumeration() {
    let mut random = Random(1);
    // The dimension, the radius and the number of cases. The larger radii are too wide to be sliced.
    let families = [
        (1, 20, 100),
        (2, 6, 1000),
        (2, 200, 300),
        (3, 5, 300),
        (3, 45, 40),
        (4, 3, 60),
        (4, 16, 3),
        (5, 2, 10),
        (6, 1, 6),
    ];
    for (dimension, radius, cases) in families {
        for case in 0..cases {
            let rows = random.polytope(dimension, radius, [3, 12, 1000][case % 3]);
            check_polytope(dimension, radius, &rows, &mut random);
        }
    }
}

#[test]
fn hulls_follow_huge_shears_and_shifts() {
    let mut random = Random(2);
    for (dimension, radius, cases) in [(2, 1000, 60), (3, 8, 20), (3, 100_000, 4), (4, 3, 6)] {
        for _ in 0..cases {
            let mut rows = big(&random.polytope(dimension, radius, 9));
            let mut vertices = hull_of(dimension, &rows).vertices;
            for step in 0..2 * dimension {
                let [to, from] = [step % dimension, (step + 1) % dimension];
                let factor = BigInt::from(random.within(1 << 20));
                let shift = BigInt::from(random.within(1000)).pow(15);
                for vertex in &mut vertices {
                    vertex[to] = &vertex[to] + &factor * &vertex[from] + &shift;
                }
                for row in &mut rows {
                    row[from] = &row[from] - &factor * &row[to];
                    row[dimension] = &row[dimension] + &shift * &row[to];
                }
            }
            vertices.sort();
            assert_eq!(hull_of(dimension, &rows).vertices, vertices, "{rows:?}");
        }
    }
}

#[test]
fn unbounded_hulls_agree_with_bounded_ones_in_a_box() {
    const RADIUS: i64 = 2000;
    let mut random = Random(3);
    for case in 0..150 {
        let dimension = 2 + case % 2;
        let rows: Rows = (0..1 + case % 5).map(|_| (0..=dimension).map(|_| random.within(4)).collect()).collect();
        let hull = hull_of(dimension, &big(&rows));
        let boxed = hull_of(dimension, &big(&[rows.clone(), cube(dimension, RADIUS)].concat()));
        assert_eq!(hull.vertices.is_empty(), boxed.vertices.is_empty(), "{rows:?}");
        for point in small(&boxed.vertices) {
            assert!(small(&hull.facets).iter().all(|facet| slack(facet, &point) >= 0), "{rows:?}");
            assert!(small(&hull.equations).iter().all(|equation| slack(equation, &point) == 0), "{rows:?}");
        }
        for row in &rows {
            assert!(small(&hull.vertices).iter().all(|vertex| slack(row, vertex) >= 0), "{rows:?}");
            assert!(small(&hull.rays).iter().all(|ray| value(row, ray) <= 0), "{rows:?}");
            assert!(small(&hull.lines).iter().all(|line| value(row, line) == 0), "{rows:?}");
        }
        if hull.lines.is_empty() {
            let mut central = small(&boxed.vertices);
            central.retain(|vertex| vertex.iter().all(|x| x.abs() < RADIUS / 4));
            assert_eq!(small(&hull.vertices), central, "{rows:?}");
        }
    }
}

#[test]
fn degenerate_polyhedra() {
    for (text, relations) in [
        ("1/3 <= x <= 2/3", &["false"][..]),
        ("1 <= 3*x - 3*y <= 2", &["false"]),
        ("x < x", &["false"]),
        ("false", &["false"]),
        ("true", &["true"]),
        ("x <= x", &["true"]),
        ("0.5 < x/2 < 1.5", &["x = 2"]),
        ("2*x + 4*y <= 7", &["x + 2*y <= 3"]),
        ("3*x + 5*y = 1 and x > 0", &["3*x + 5*y = 1", "x >= 2"]),
        ("x + y + z = 1, x - y = 3", &["x - y = 3", "2*x + z = 4"]),
    ] {
        assert_eq!(parsed(text).relations(), relations, "{text}");
    }
    let ray = parsed("3*x + 5*y = 1, x > 0");
    assert_eq!([small(&ray.vertices), small(&ray.rays)], [[[2, -1]], [[5, -3]]]);
    let slab = parsed("0 < 2*x + 3*y < 3");
    assert_eq!((small(&slab.vertices), small(&slab.lines)), (vec![vec![1, 0], vec![2, -1]], vec![vec![3, -2]]));
    // Of all bases of this plane, only the Hermite form has its second entry between 0 and the pivot below it.
    assert_eq!(small(&parsed("0 < x + 2*y + 3*z < 3").lines), [[1, 1, -1], [0, 3, -2]]);
}

#[test]
fn the_hull_under_a_line_of_golden_slope_has_fibonacci_vertices() {
    let mut fibonacci = vec![BigInt::from(0), BigInt::from(1)];
    (2..=401).for_each(|n| fibonacci.push(&fibonacci[n - 1] + &fibonacci[n - 2]));
    let hull = parsed(&format!("x >= 1, {}*y <= {}*x", fibonacci[400], fibonacci[401]));
    // The convergents below the line are vertices, except the last, which lies on the edge that reaches the line.
    let convergents = (1..398).step_by(2).chain([400]).map(|n| fibonacci[n..n + 2].to_vec());
    assert_eq!(hull.vertices, convergents.collect::<Vec<_>>());
}

#[test]
fn a_cube_of_many_dimensions() {
    let hull = hull_of(9, &big(&cube(9, 1)));
    assert_eq!((hull.vertices.len(), hull.facets.len()), (512, 18));
}

#[test]
fn periodic_hulls_agree_with_each_value() {
    let cx = Context::new();
    let mut random = Random(4);
    let mut nonempty = 0;
    for case in 0..120 {
        let dimension = if case % 6 == 0 { 3 } else { 2 };
        // The parameter is the last variable. It moves one facet, or all.
        let row = |place: usize| {
            let normal: Vec<i64> = (0..dimension).map(|_| random.within(9 - 2 * dimension as i64)).collect();
            let rate = if place == 0 || case % 2 == 0 { 1 + random.within(2) } else { 0 };
            [normal, vec![-rate, 5 + random.within(15)]].concat()
        };
        let rows: Rows = (0..dimension + case % 4).map(row).collect();
        let family = Polyhedron::new(&names(dimension + 1), &big(&rows)).unwrap();
        let at = |n: i64| {
            let fixed = |row: &Vec<i64>| [&row[..dimension], &[row[dimension + 1] - n * row[dimension]]].concat();
            hull_of(dimension, &big(&rows.iter().map(fixed).collect()))
        };
        let Ok(periodic) = family.periodic_hull(&format!("x{dimension}"), &cx) else {
            assert!(rank(rows.iter().map(|row| row[..dimension].to_vec())) < dimension);
            continue;
        };
        let start = i64::try_from(&periodic.start).unwrap();
        for n in (start..start + 6).chain([start + 1_000_003]) {
            let classes = periodic.classes.iter().filter(|class| n as u64 % class.modulus == class.residue);
            let coordinate = |x: &eliminant::Poly| x.evaluate_words(&[n], &cx).unwrap().to_string().parse().unwrap();
            let vertices =
                classes.flat_map(|class| &class.vertices).map(|vertex| vertex.iter().map(coordinate).collect());
            let vertices: BTreeSet<Vec<BigInt>> = vertices.collect();
            nonempty += usize::from(!vertices.is_empty());
            assert_eq!(Vec::from_iter(vertices), at(n).vertices, "{rows:?} at {n}");
        }
    }
    assert!(nonempty > 400);
}

#[test]
fn bad_input_is_refused() {
    let wide = (0..65).map(|i| format!("x{i}")).collect::<Vec<_>>().join(" + ") + " <= 1";
    for (text, cause) in [
        ("x*y <= 1", "linear"),
        ("x >= 0, y >= 0, xy <= 3", "product"),
        ("0 <= x <= 2*pi", "not rational"),
        ("1/x <= 1", "divides"),
        ("sqrt(2)*x <= 1", "rational"),
        ("x < 0 or x > 1", "'and'"),
        ("exists y: x < y", "quantifiers"),
        ("x <> 1", "<>"),
        ("x/(y - y) < 1", "division by zero"),
        ("x < 3^(10^12)", "bits"),
        (&wide, "64 variables"),
    ] {
        assert!(read(text).unwrap_err().message().contains(cause), "{text}");
    }
    assert!(Polyhedron::new(&["x"], &big(&vec![vec![1]])).is_err());
    for (text, parameter, cause) in [
        ("x <= n", "", "one parameter"),
        ("x <= n", "m", "does not occur"),
        ("x + y <= n", "n", "no vertices"),
        ("10^30*x <= n", "n", "periods"),
    ] {
        let error = read(text).unwrap().periodic_hull(parameter, &Context::new()).unwrap_err();
        assert!(error.message().contains(cause), "{text}");
    }
}

#[test]
fn the_limits_of_the_context_hold() {
    let simplex = Polyhedron::new(&names(7), &big(&Random(5).polytope(7, 1 << 20, 1 << 20))).unwrap();
    let mut cx = Context::new();
    cx.set_memory_budget(Some(100_000));
    assert_eq!(simplex.integer_hull(&cx).unwrap_err().kind(), ErrorKind::Limit);
    cx.cancel();
    assert_eq!(simplex.integer_hull(&cx).unwrap_err().kind(), ErrorKind::Cancelled);
}
