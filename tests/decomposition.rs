//! Components, parameters, bases over Z, singularities and presented modules, against constructions and definitions.

#[allow(dead_code)]
#[path = "algebra/support.rs"]
mod support;
#[allow(dead_code)]
#[path = "structure/tools.rs"]
mod tools;

mod decomposition {
    mod components;
    mod curves;
    mod integers;
    mod local;
    mod modules;
    mod parameters;
}
