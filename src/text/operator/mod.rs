//! Reading and printing of equations and operators.
