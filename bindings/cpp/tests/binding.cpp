// The C++ binding: values, operators, terms, errors, contexts and threads.

#include <eliminant.hpp>
#include <iostream>
#include <sstream>
#include <thread>
#include <unordered_set>

using namespace eliminant;
using namespace std::chrono_literals;
using Polys = std::vector<Poly>;
using Numbers = std::vector<std::int64_t>;

static void check(bool holds, const char *what, int line) {
    if (holds) return;
    std::cerr << __FILE__ << ':' << line << ": failed: " << what << '\n';
    std::exit(1);
}

static bool fails(Status status, const std::string &cause, const std::function<void()> &call) {
    try {
        call();
    } catch (const Error &error) {
        return error.status() == status && std::string(error.what()).find(cause) != std::string::npos;
    }
    return false;
}

#define CHECK(...) check(__VA_ARGS__, #__VA_ARGS__, __LINE__)
#define FAILS(status, cause, ...) check(fails(Status::status, cause, [&] { __VA_ARGS__; }), #__VA_ARGS__, __LINE__)

static const Ring ring("Q", "x,y");
static const Poly x = ring("x"), y = ring("y");

static void values() {
    Poly f = x, moved;
    f += 1, f *= x - 1, f /= 2;
    moved = std::move(f);
    CHECK(2 * moved == pow(x, 2) - 1 && -x != x && 0 == x - x && is_zero(x - x));
    CHECK(ring(UINT64_MAX) == ring("2^64 - 1") && ring == Ring("Q", "x,y") && Ring("Z", "x,y")("x") != x);
    CHECK(std::unordered_set<Poly>{x + y, y + x, x}.size() == 2);
    std::ostringstream stream;
    stream << ring << ' ' << moved;
    CHECK(stream.str() == "Q[x, y] 1/2*x^2 - 1/2");
    CHECK(Ring("7", "u", "lex", "a,b").parameters() == std::vector<std::string>{"a", "b"});
    CHECK(degree(x * y * y, y) == 2 && degree(x * y * y, "x") == 1 && degree(x * y * y, 1) == 2);
    CHECK(evaluate(x * y, {2, x + 1}) == 2 * x + 2 && substitute(x - y, {x, y}, {y, x}) == y - x);
    CHECK(powermod(Ring("7", "x")("x"), 8, Ring("7", "x")("x^2 + 1")) == 1 && version() == ELIM_VERSION);
}

static void flat_terms() {
    const Poly f = ring("-(2^64 + 4)/3*x^2*y + x/2 - 7");
    Poly sum = ring(0);
    for (const Term &term : f.terms()) sum += term.coefficient() * term.monomial();
    const Term first = f.terms()[0];
    CHECK(sum == f && f.terms().size() == 3 && ring(0).terms().size() == 0);
    CHECK(first.exponents == Numbers{2, 1} && first.negative && first.limbs == std::vector<std::uint64_t>{8, 2});
    CHECK(Poly(ring, {0, 1, 2, 0}, {1, -2}, {3, 0, 1}) == ring("3y - 2^64 x^2"));
    FAILS(bad_argument, "do not agree", Poly(ring, {0, 1}, {2}, {3}));
}

static void other_coefficients() {
    const Ring gaussian("Q(i: i^2 + 1)", "x,y");
    const Poly i = algebraic_generators(gaussian).at(0);
    const Poly f = gaussian("x/2 + y") * (1 + i);
    CHECK(i * i == -1 && factor(gaussian("x^2 + y^2"))["factors"].size() == 2 && norm(1 + i) == 2);
    CHECK(f.terms().size() == 4 && f.terms()[0].exponents == Numbers{1, 0, 1});
    CHECK(Poly(gaussian, {1, 0, 3}, {1}, {2}) == gaussian("-2*i*x"));
    FAILS(bad_argument, "do not agree", Poly(gaussian, {1, 0}, {1}, {2}));
    CHECK(to_poly(parse_laurent(gaussian, "i/x") * Laurent(gaussian("x"))) == i);
    CHECK(embeddings(gaussian, {i}).size() == 2);
    for (const char *coefficients : {"Q(a: 2*a^2 - 1)(b: b^2 - a)", "GF(2^8)", "Z/12"}) {
        const Ring other(coefficients, "x,y");
        Poly base = other("x + 5*y");
        for (const Poly &generator : algebraic_generators(other)) base += generator;
        const Poly power = pow(base, 9);
        Poly sum = other(0);
        for (const Term &term : power.terms()) sum += term.coefficient() * term.monomial();
        CHECK(sum == power && Ring(other.coefficients(), "x,y") == other);
    }
}

static void results() {
    const Matrix a(ring, {{0, x}, {1, y}});
    const Value lu = fflu(a), solution = solve(a, Matrix(ring, 2, 1, {x, y}));
    CHECK(lu["rank"].as<int>() == 2 && lu["row_order"].as<Numbers>().size() == 2 && lu.names().size() == 7);
    CHECK(a * solution["matrix"] == Matrix(ring, {{x}, {y}}) && transpose(a)(0, 1) == 1 && rank(a) == 2);
    CHECK(solution["denominator"] * solution["denominator"] == 1 && charpoly(a, "t").str() == "t^2 - t*y - x");

    const Chain chain(pow(x, 3) + y, x * x + 1, x);
    CHECK(length(chain) == 2 && subresultants(chain) == Polys{y * y + 1, y - x});
    CHECK(subresultants(chain, {1})[0] == y - x);
    const Basis basis({x * x, y * y});
    CHECK(normal_form(basis, pow(x + y, 2)) == 2 * x * y && normal_form(basis, 3) == 3);
    CHECK(janet_basis(Polys{x * x, y * y}).size() == 3 && groebner(Basis(ring, {})).empty());
    Poly product = ring(1);
    for (const Poly factor_ : factor(x * x - y * y)["factors"]) product *= factor_;
    CHECK(product == x * x - y * y);

    const Value large = fermat_coefficients(9, "symmetric", 90, "0,3,triv")[0]["coefficients"][89];
    CHECK(large.limbs().first.size() == 2 && !large.limbs().second);
    FAILS(limit, "does not fit", large.as<std::int64_t>());
    CHECK(chevalley_weil(0, 1, false, std::vector<Numbers>(6, {0, 1}), 4)["coefficients"].str() == "[0, 2, 0, 4]");
    CHECK(version() == ELIM_VERSION);
}

static void subjects() {
    CHECK(groebner(eliminate({x - y, x * x - 2}, {x})) == Polys{y * y - 2} && is_proved(certify(Basis({x}))));
    CHECK(bool(radical_membership({x * x}, x)["member"]) && hilbert_value(Basis({x}), 4, {1, 2}) == 1);
    const Submodule diagonal(Matrix(ring, {{x, 0}, {0, y}}), "pot");
    CHECK(normal_forms(diagonal, Matrix(ring, {{x + 1, y}})) == Matrix(ring, {{1, 0}}));
    const OperatorAlgebra weyl(Ring("Q", "x,dx"));
    CHECK(mul(weyl, parse(weyl, "dx"), parse(weyl, "x")).str() == "x*dx + 1");
    const PdeSystem killing = differential_system(ring, "diff(u,x), diff(v,y), diff(u,y) + diff(v,x)", "u,v");
    const Value term = terms(killing, "x/y*diff(v,y,y)")[0][0];
    CHECK(free_constants(killing) == 3 && term["orders"].as<Numbers>() == Numbers{0, 2} && term["denominator"] == y);
    CHECK(triangular_decomposition({x * y}, {y})["components"][0]["equations"][0] == x);
    CHECK(prove({x - 1, y - x * x}, y - 1)["verdict"].str() == "proved");
    CHECK(sign_of(real_roots(x * x - 2)[1]["root"], x - 1) == 1 && count_real_roots(x * x - 2, 0, 2) == 1);
    const Series line(1 - x, {x});
    CHECK(truncate(inverse(line) + line * line, 3) == 2 * x * x - x + 2 && intersection_multiplicity({x * x, y}) == 2);
    const Laurent f = parse_laurent(ring, "x + 1/x"), one = pow(f, 0);
    CHECK((pow(f, 2) - Laurent(x)).str() == "x^2 - x + 2 + x^(-2)" && to_poly(f * Laurent(x)) == x * x + 1);
    CHECK(substitute(f, {x}, {pow(Laurent(x), -1)}) == f && degree(derivative(-f, x), x) == 0 && total_degree(f) == 1);
    CHECK(degree(to_ring(f, Ring("Q", "y,x")), "x") == 1);
    CHECK(laurent_det(ring, {{f, 1}, {1, f}}) == f * f - one && factor(f)["term"].str() == "x^(-1)");
}

static void errors() {
    FAILS(parse_error, "column 4", ring("x +* y"));
    FAILS(undefined, "division by zero", x / 0);
    FAILS(bad_argument, "not prime", Ring("10", "x"));
    FAILS(bad_argument, "different rings", x + Ring("Z", "x")("x"));
    FAILS(bad_argument, "not a variable", degree(x, x + 1));
    FAILS(bad_argument, "x y is not a variable", degree(x, "x y"));
    FAILS(bad_argument, "a b", charpoly(Matrix(ring, {{x}}), "a b"));
    FAILS(bad_argument, "another kind", Poly(factor(x)));
    FAILS(bad_argument, "NULL", Poly() + x);
    FAILS(bad_argument, "different lengths", Matrix(ring, {{1, 2}, {3}}));
    FAILS(bad_argument, "no argument tells the ring", groebner_basis({}));
}

static void contexts() {
    const Ring letters("Z", "a,b,c,d,e,f,g,h,i,j,k,l");
    Polys entries;
    for (int i = 0; i < 144; i++) entries.push_back(letters.generators()[std::abs(i / 12 - i % 12)]);
    const Matrix slow(letters, 12, 12, entries);
    Context context;
    const CancelToken token = context.cancel_token();

    std::thread watcher([&] {
        while (context.progress().stage.empty()) std::this_thread::sleep_for(1ms);
        token.cancel();
    });
    FAILS(cancelled, "cancelled", fflu(slow, context));
    watcher.join();
    FAILS(cancelled, "cancelled", const Scope scope(context); x * y);
    CHECK(x * y == y * x);
    token.resume();

    int slices = 0;
    context.set_slice(1ms, [&] { if (++slices == 3) throw Error(Status::cancelled, "enough"); });
    FAILS(cancelled, "enough", fflu(slow, context));
    const Poly a = pow(x + y + 1, 5), b = pow(x - y, 4) + 1;
    CHECK(resultant(a, b, y, context) == resultant(a, b, y));
    context.set_slice(0s);
    context.set_timeout(5ms);
    FAILS(limit, "time limit", fflu(slow, context));
    context.set_timeout(0s);
    context.set_algorithm("guess");
    FAILS(bad_argument, "unknown algorithm", mul(x, y, context));
}

static void exchange() {
    Poly sum = x;
    const Poly former = sum;
    add_mul(sum, x, y), add_mul(sum, sum, y);
    CHECK(sum == x * pow(y + 1, 2) && former == x && sum_of({x, y, 1}) == x + y + 1);
    FAILS(bad_argument, "ring", add_mul(sum, x, Ring("7", "x")("x")));
    const Matrix numbers = matrix_from_words(Ring("Z", ""), 2, 2, {2, 4, 6, 8});
    CHECK(smith(numbers).words() == Numbers{2, 0, 0, 4});

    const Basis basis = from_bytes(to_bytes(Basis({x * x - y, y * y - 1})));
    CHECK(normal_form(basis, pow(x, 5)) == x && normal_form(basis, 2) == 2);
    CHECK(Poly(from_bytes(to_bytes({x, sum}))[1]) == sum);
    FAILS(parse_error, "stored", from_bytes({1, 2, 3}));

    const Ring field("2147483647", "", "lex", "s,t");
    const auto product = [](std::int64_t prime, const Numbers &point) { return Numbers{point[0] * point[1] % prime}; };
    CHECK(reconstruct(field, 1, product) == Polys{field("s*t")});
    FAILS(bad_argument, "gave 1 values", reconstruct(field, 2, product));
}

static void threads() {
    const Poly shared = pow(x + y + 1, 4), square = shared * shared;
    std::vector<std::thread> all;
    for (int i = 0; i < 4; i++) all.emplace_back([=] { CHECK(square / shared == shared); });
    for (std::thread &thread : all) thread.join();
}

// The fragments that docs/cpp.md shows.
static void manual() {
    const Ring ring("Q(i: i^2 + 1)", "x,y"); // or "GF(2^8)", or "Z/12"
    const Poly i = algebraic_generators(ring)[0];
    const Poly common = gcd(ring("x^2 + y^2"), ring("x") + i * ring("y")); // x + i*y
    CHECK(common == ring("x + i*y"));

    Context context;
    context.set_timeout(std::chrono::seconds(10));
    const CancelToken token = context.cancel_token(); // token.cancel() from any thread, or a signal handler
    const Scope scope(context);
    token.cancel();
    CHECK(fails(Status::cancelled, "cancelled", [&] { pow(common + 1, 100); }));
}

int main() {
    for (const auto test :
         {values, flat_terms, other_coefficients, results, subjects, errors, contexts, exchange, threads, manual})
        test();
}
