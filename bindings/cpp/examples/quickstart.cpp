#include <eliminant.hpp>
#include <iostream>

int main() {
    using namespace eliminant;
    const Ring ring("Q", "x,y");
    const auto [x, y] = ring.generators<2>();
    const Poly f = pow(x, 2) + pow(y, 2) - 1, g = ring("x*y - 2");

    std::cout << resultant(f, g, y) << '\n'; // x^4 - x^2 + 4
    std::cout << det(Matrix(ring, {{x, 1}, {y, x}})) << '\n'; // x^2 - y
    std::cout << groebner_basis({f, g}).back() << '\n'; // y^3 + 2*x - y
    std::cout << factor(x * x - y * y)["factors"].size() << '\n'; // 2
    try {
        std::cout << f / g << '\n';
    } catch (const Error &error) {
        std::cout << (error.status() == Status::undefined) << '\n'; // 1
    }
}
