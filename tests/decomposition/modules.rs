use crate::support::{Random, assert_fails, cx, parse, ring};
use crate::tools::{basis, ideal, list};
use eliminant::{BigInt, ErrorKind, Ideal, Matrix, ModuleOrder, Poly, Ring, Submodule, Subquotient};

fn matrix(ring: &Ring, text: &str) -> Matrix {
    ring.parse_matrix(text, &cx()).unwrap()
}

fn column(polys: &[Poly]) -> Matrix {
    Matrix::new(polys[0].ring(), polys.len(), 1, polys.to_vec()).unwrap()
}

/// The dimension over the field of a module that is finite.
fn length(relations: &Matrix) -> BigInt {
    let hilbert = Submodule::new(relations, &ModuleOrder::default(), &cx()).unwrap().hilbert(&cx()).unwrap();
    assert!(hilbert.dimension <= 0);
    hilbert.degree
}

fn size(module: eliminant::Result<Subquotient>) -> BigInt {
    let Subquotient { generators, relations, .. } = module.unwrap();
    if generators.rows() == 0 { 0.into() } else { length(&relations) }
}

#[test]
fn ext_of_the_residue_field_counts_as_the_koszul_complex_does() {
    let ring = &ring("Q", "x y z");
    let field = matrix(ring, "[[x], [y], [z]]");
    let free = matrix(ring, "[[0]]");
    assert_eq!(
        [0, 1, 2, 3, 4, 99].map(|index| size(field.ext(index, &field, &cx()))),
        [1, 3, 3, 1, 0, 0].map(BigInt::from)
    );
    assert_eq!([0, 1, 2, 3, 4].map(|index| size(field.ext(index, &free, &cx()))), [0, 0, 0, 1, 0].map(BigInt::from));
    // A line inside a plane is an embedded component, which is the support of Ext^2.
    let ext = matrix(ring, "[[x^2], [x*y]]").ext(2, &free, &cx()).unwrap();
    assert_eq!(ext.relations.annihilator(&cx()).unwrap().groebner(), basis(ring, "x, y").groebner());
}

#[test]
fn lengths_of_finite_modules_add_up() {
    let mut random = Random(8);
    for field in ["Q", "2", "32003"].repeat(3) {
        let ring = &ring(field, "x y");
        let mut entry = || ["x", "y", "x + y", "x*y", "x^2 - y", "0", "y^2"][random.below(7) as usize];
        let relations = format!("[[x^3, 0], [y^2, 0], [0, x^2], [0, y^3], [{}, {}]]", entry(), entry());
        let module = matrix(ring, &relations);
        let other = matrix(ring, &format!("[[x^2], [y^3], [{}]]", entry()));
        let scalar = matrix(ring, &format!("[[{0}, 0], [0, {0}]]", entry()));
        let [kernel, image] =
            [scalar.module_kernel(&module, &module, &cx()), scalar.module_image(&module, &cx())].map(size);
        assert_eq!(kernel + image, length(&module), "{relations}");
        // The Euler characteristic of two finite modules is 0, and the last Ext into the ring is a dual.
        let [hom, first, second] = [0, 1, 2].map(|index| size(module.ext(index, &other, &cx())));
        assert_eq!(&hom + second, first, "{relations}");
        assert_eq!(size(module.ext(2, &matrix(ring, "[[0]]"), &cx())), length(&module), "{relations}");
        // Each generator of Hom is a map.
        let maps = module.hom(&other, &cx()).unwrap().generators;
        for map in maps.entries().chunks(2) {
            column(map).module_kernel(&module, &other, &cx()).unwrap();
        }
    }
}

#[test]
fn quotients_of_columns_are_those_of_ideals() {
    let ring = &ring("Q", "x y z");
    let [first, second] = ["x^3*z - y, y*z^2, x*y^2", "x*z, y - z"].map(|text| list(ring, text));
    let expected = Ideal::new(ring, &first).unwrap().quotient(&Ideal::new(ring, &second).unwrap(), &cx()).unwrap();
    assert_eq!(column(&first).module_quotient(&column(&second), &cx()).unwrap().groebner(), expected.groebner());
    assert!(matrix(ring, "[[x, y]]").annihilator(&cx()).unwrap().groebner().is_empty());
    let [one, square, cube] = ["[[1]]", "[[x^2]]", "[[x^3]]"].map(|text| matrix(ring, text));
    assert_fails(one.module_kernel(&square, &cube, &cx()), ErrorKind::BadArgument, "no map");
    assert_fails(one.module_image(&matrix(ring, "[[x, y]]"), &cx()), ErrorKind::BadArgument, "1 columns");
}

#[test]
fn relations_and_expressions_hold_when_substituted() {
    let ring = &ring("Q", "x y1 z");
    let circle = basis(ring, "x^2 + y1^2 - 1");
    let images = list(ring, "x^2 - y1^2, 2*x*y1, z + x");
    let modulo = ideal(ring, "x^2 + y1^2 - 1");
    let value = |poly: &Poly| circle.normal_form(&poly.map(ring, &images, &cx()).unwrap(), &cx()).unwrap();
    let kernel = modulo.map_kernel(&images, "y", &cx()).unwrap();
    assert_eq!(crate::tools::shown(kernel.groebner()), "y1^2 + y2^2 - 1");
    let member = parse(ring, "x^4 + (z + x)*x*y1");
    let found = modulo.subalgebra_membership(&images, &member, "y", &cx()).unwrap();
    assert!(found.member && value(&found.expression) == circle.normal_form(&member, &cx()).unwrap());
    assert!(!modulo.subalgebra_membership(&images, &parse(ring, "x"), "y", &cx()).unwrap().member);
}
