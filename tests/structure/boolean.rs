use super::tools::*;
use crate::support::{Random, assert_fails, cx, forced, parse, ring, ring_with};
use eliminant::{Basis, BigInt, Bits, BooleanIdeal, Circuit, ErrorKind, Gate, Poly, Ring};

const ALGORITHMS: [&str; 3] = ["auto", "f4", "points"];

fn numbered(vars: usize, order: &str) -> Ring {
    ring_with("2", "", &(0..vars).map(|i| format!("x{i} ")).collect::<String>(), order)
}

fn boolean(r: &Ring, text: &str) -> BooleanIdeal {
    BooleanIdeal::new(r, &list(r, text)).unwrap()
}

fn random_system(random: &mut Random, r: &Ring, count: u64, terms: u64, degree: u64) -> Vec<Poly> {
    let mut term = |i: u64| random_product(random, r, if i == 0 { 0 } else { degree - i % 2 });
    (0..count).map(|j| parse(r, &(j % 2..terms).map(&mut term).collect::<Vec<_>>().join("+"))).collect()
}

fn bits(number: usize, count: usize) -> Bits {
    Bits((0..count).rev().map(|place| number >> place & 1 == 1).collect())
}

fn zeros(r: &Ring, polys: &[Poly]) -> Vec<Bits> {
    let (terms, vars): (Vec<_>, _) = (polys.iter().map(|poly| poly.terms().unwrap()).collect(), r.variables().len());
    let is_zero = |Bits(point): &Bits| {
        let is_one = |term: &&eliminant::Term| term.exponents.iter().zip(point).all(|(&e, &bit)| bit || e == 0);
        terms.iter().all(|terms| terms.iter().filter(is_one).count() % 2 == 0)
    };
    (0..1 << vars).map(|number| bits(number, vars)).filter(is_zero).collect()
}

#[test]
fn bases_are_those_with_the_field_equations() {
    let (mut random, cx) = (Random(10), cx());
    let orders = ["degrevlex", "lex", "deglex", "weighted(2,1,3,1,5,2)", "block(degrevlex:2,deglex:4)"];
    for round in 0..100 {
        let r = numbered(6, orders[round as usize % 5]);
        let (system, probes) =
            (random_system(&mut random, &r, 1 + round % 4, 2 + round % 7, 3), random_system(&mut random, &r, 2, 9, 4));
        let squares: Vec<Poly> = r.variables().iter().map(|x| parse(&r, &format!("{x}^2 + {x}"))).collect();
        let ordinary = Basis::new(&r, &[&system[..], &squares].concat(), &cx).unwrap();
        let expected: Vec<_> = ordinary.groebner().iter().filter(|g| !lead(g).contains(&2)).cloned().collect();
        let (ideal, zeros) = (BooleanIdeal::new(&r, &system).unwrap(), zeros(&r, &system));
        for cx in ALGORITHMS.map(forced) {
            assert_eq!(ideal.groebner(&cx).unwrap(), expected);
            assert_eq!(ideal.normal_forms(&probes, &cx).unwrap(), ordinary.normal_forms(&probes, &self::cx()).unwrap());
            assert_eq!(ideal.count_solutions(&cx).unwrap(), zeros.len().into());
            assert_eq!(ideal.solutions(usize::MAX, &cx).unwrap(), zeros);
            assert_eq!(ideal.solutions(3, &cx).unwrap(), zeros[..zeros.len().min(3)]);
        }
    }
}

#[test]
fn both_algorithms_agree_on_larger_systems() {
    let mut random = Random(11);
    for (vars, count, terms, order) in
        [(10, 2, 12, "deglex"), (11, 4, 9, "lex"), (13, 12, 40, "degrevlex"), (19, 17, 5, "degrevlex")]
    {
        let r = numbered(vars, order);
        let ideal = BooleanIdeal::new(&r, &random_system(&mut random, &r, count, terms, 2)).unwrap();
        let [first, second] = ["f4", "points"].map(forced).map(|cx| {
            (ideal.groebner(&cx).unwrap(), ideal.count_solutions(&cx).unwrap(), ideal.solutions(9, &cx).unwrap())
        });
        assert_eq!(first, second);
    }
}

/// The local rule of Conway's game for `i` - 1 neighbours, with the next state as the last variable.
fn life(i: usize) -> BooleanIdeal {
    let sigma = |k: usize| {
        let product = |set: usize| {
            (0..i - 1).filter(|v| set >> v & 1 == 1).map(|v| format!("x{v}")).collect::<Vec<_>>().join("*")
        };
        (0..1usize << (i - 1)).filter(|set| set.count_ones() as usize == k).map(product).collect::<Vec<_>>().join("+")
    };
    let [a, b, c, d] = [i - 2, i - 3, 3, 2].map(sigma);
    boolean(&numbered(i + 1, "degrevlex"), &format!("x{i} + x{}*({a} + {b} + {c} + {d}) + {a} + {c}", i - 1))
}

#[test]
fn the_game_of_life() {
    let [first, second] = ["f4", "points"].map(|name| life(9).groebner(&forced(name)).unwrap());
    assert_eq!(first, second);
    assert_eq!(life(9).count_solutions(&forced("f4")).unwrap(), 512.into());
    assert_eq!(life(14).count_solutions(&cx()).unwrap(), 16384.into());
}

#[test]
fn many_variables() {
    // Words without two neighbouring ones are counted by a Fibonacci number.
    let (r, cx) = (numbered(70, "degrevlex"), cx());
    let sparse = boolean(&r, &(1..70).map(|i| format!("x{}*x{i}", i - 1)).collect::<Vec<_>>().join(","));
    let fibonacci = (0..70).fold((BigInt::from(1), BigInt::from(2)), |(a, b), _| (b.clone(), a + b)).0;
    assert_eq!(sparse.count_solutions(&cx).unwrap(), fibonacci);
    let ends: Vec<_> = sparse.solutions(5, &cx).unwrap().iter().map(|s| s.to_string().split_off(67)).collect();
    assert_eq!(ends, ["000", "001", "010", "100", "101"]);
    assert_fails(sparse.groebner(&forced("points")), ErrorKind::Unsupported, "48 variables");

    // The same system in distant variables.
    let (mut random, names) = (Random(12), "x3 x63 x64 x100 x127 x128 x199");
    for order in ["degrevlex", "lex", "deglex"] {
        let (small, large) = (ring_with("2", "", names, order), numbered(200, order));
        let system = shown(&random_system(&mut random, &small, 3, 6, 3));
        let expected = shown(&boolean(&small, &system).groebner(&cx).unwrap());
        for cx in ALGORITHMS.map(forced) {
            assert_eq!(shown(&boolean(&large, &system).groebner(&cx).unwrap()), expected);
            assert_eq!(
                boolean(&large, &system).count_solutions(&cx).unwrap(),
                boolean(&small, &system).count_solutions(&cx).unwrap() << 193
            );
        }
    }
}

#[test]
fn degenerate_systems() {
    let (r, none) = (ring("2", "x y"), ring("2", ""));
    for cx in ALGORITHMS.map(forced) {
        for (r, text, expected, count) in [
            (&r, "[]", "", 4),
            (&r, "0, x^5 + x", "", 4),
            (&r, "x, x + 1", "1", 0),
            (&none, "0", "", 1),
            (&none, "1", "1", 0),
        ] {
            let ideal = boolean(r, text);
            assert_eq!(shown(&ideal.groebner(&cx).unwrap()), expected);
            assert_eq!(
                (ideal.count_solutions(&cx).unwrap(), ideal.solutions(9, &cx).unwrap().len()),
                (count.into(), count)
            );
            assert_eq!(ideal.solutions(0, &cx).unwrap(), []);
        }
    }
    assert_fails(BooleanIdeal::new(&ring("3", "x"), &[]), ErrorKind::BadArgument, "modulo 2");
    assert_fails(BooleanIdeal::new(&ring_with("2", "a", "x", "lex"), &[]), ErrorKind::BadArgument, "parameters");
}

fn entries(circuit: &Circuit) -> Vec<i64> {
    circuit.matrix(&cx()).unwrap().entries().iter().map(|entry| entry.to_string().parse().unwrap()).collect()
}

#[test]
fn the_circuit_of_the_paper() {
    let circuit: Circuit = "C H N H C 1\r\nN H C 1 C H # second qubit\nC 1 C H N 1\n".parse().unwrap();
    assert_eq!(circuit, "{{C,H,N,H,C,1},{N,H,C,1,C,H},{C,1,C,H,N,1}}".parse().unwrap());
    let system = circuit.polynomials(&cx()).unwrap();
    assert_eq!(system.equations, list(&system.ring, "x3 + b1, x5 + b2, x4 + x2*x3 + b3"));
    assert_eq!(system.phase, parse(&system.ring, "a1*x1 + a2*x2 + a1*a3*x2 + x1*x3 + a3*x2*x3 + a3*x4 + x2*x5"));
    let ideal = BooleanIdeal::new(&system.ring, &[system.equations, vec![system.phase]].concat()).unwrap();
    let eliminant = list(&system.ring, "(a1 + b1)*x1 + (a2 + a1*a3 + b2)*x2 + a3*b3");
    assert!(ideal.normal_forms(&eliminant, &cx()).unwrap()[0].is_zero());
    // Each row of √2·U has two entries, and √2^5 is 4·√2.
    let mut expected = vec![0; 64];
    let rows = [(0, 1, 4), (0, 1, -4), (2, 3, 4), (2, 3, -4), (4, 7, 4), (4, 7, -4), (6, 5, 4), (6, 5, -4)];
    for (row, (plus, other, value)) in rows.into_iter().enumerate() {
        (expected[8 * row + plus], expected[8 * row + other]) = (4, value);
    }
    assert_eq!((circuit.hadamards(), entries(&circuit)), (5, expected));
}

#[test]
fn counting_paths_gives_the_unitary_matrix() {
    let mut random = Random(13);
    for round in 0..12 {
        let mut gate = |_| match (random.below(3) as usize, random.below(2)) {
            (qubit, 0) => Gate::Hadamard(qubit),
            (target, _) => {
                Gate::Toffoli { controls: (0..3).filter(|&q| q != target && random.below(4) > 0).collect(), target }
            }
        };
        let circuit = Circuit::new(3, (0..2 * round).map(&mut gate).collect()).unwrap();
        let (matrix, cx) = (entries(&circuit), forced(ALGORITHMS[round % 3]));
        for (row, column) in (0..64).map(|i| (i / 8, i % 8)) {
            assert_eq!(
                circuit.amplitude(&bits(column, 3), &bits(row, 3), &cx).unwrap(),
                matrix[8 * row + column].into()
            );
            let product: i64 = (0..8).map(|k| matrix[8 * row + k] * matrix[8 * column + k]).sum();
            assert_eq!(product, i64::from(row == column) << circuit.hadamards());
        }
    }
    // A GHZ state on far more qubits than a matrix could hold.
    let chain = (1..100).map(|target| Gate::Toffoli { controls: vec![target - 1], target });
    let ghz = Circuit::new(100, [Gate::Hadamard(0)].into_iter().chain(chain).collect()).unwrap();
    assert_eq!(ghz.amplitude(&Bits(vec![false; 100]), &Bits(vec![true; 100]), &cx()).unwrap(), 1.into());
    assert_fails(ghz.matrix(&cx()), ErrorKind::Limit, "too large");
    assert_fails(ghz.amplitude(&bits(0, 3), &bits(0, 3), &cx()), ErrorKind::BadArgument, "3 bits for 100");
}

#[test]
fn bad_circuits() {
    for (text, cause) in [
        ("", "empty"),
        ("H 1\n1 X", "line 2, column 3"),
        ("H 1 / H", "ragged"),
        ("C / H", "no target"),
        ("C/N/N", "several"),
    ] {
        assert_fails(text.parse::<Circuit>(), ErrorKind::Parse, cause);
    }
    assert_fails("012".parse::<Bits>(), ErrorKind::Parse, "not a bit");
    assert_fails(Circuit::new(1, vec![Gate::Hadamard(1)]), ErrorKind::BadArgument, "qubit 1");
    assert_fails(
        Circuit::new(1, vec![Gate::Toffoli { controls: vec![0], target: 0 }]),
        ErrorKind::BadArgument,
        "control",
    );
}
