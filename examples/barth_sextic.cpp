// Counts the 65 nodes of the Barth sextic, the most that a surface of degree six in P^3 can have, and draws the 50
// that are not at infinity.
//
// W. Barth, Two projective surfaces with many nodes, admitting the symmetries of the icosahedron (1996).

#include <algorithm>
#include <cmath>
#include <iostream>
#include <nfgb.hpp>

const std::vector<std::string> coordinates = {"x", "y", "z", "w"};

// A polynomial as text, with its partial derivatives up to some order. nfgb expands the text.
struct Jet {
    std::string value;
    std::vector<Jet> partials;
};

// A coordinate or a constant, with its derivatives up to the given order.
Jet atom(const std::string &value, int order = 2) {
    Jet result{value, {}};
    if (order == 0) return result;
    for (const std::string &name : coordinates) result.partials.push_back(atom(name == value ? "1" : "0", order - 1));
    return result;
}

Jet operator+(const Jet &f, const Jet &g) {
    Jet sum{f.value == "0" ? g.value : g.value == "0" ? f.value : "(" + f.value + "+" + g.value + ")", {}};
    for (std::size_t i = 0; i < std::min(f.partials.size(), g.partials.size()); i++)
        sum.partials.push_back(f.partials[i] + g.partials[i]);
    return sum;
}

Jet operator*(const Jet &f, const Jet &g) {
    Jet product{f.value == "0" || g.value == "0" ? "0" : f.value + "*" + g.value, {}};
    for (std::size_t i = 0; i < std::min(f.partials.size(), g.partials.size()); i++)
        product.partials.push_back(f.partials[i] * g + f * g.partials[i]);
    return product;
}

Jet operator-(const Jet &f, const Jet &g) { return f + atom("(-1)") * g; }

// The determinant of the Hessian in the affine chart where one coordinate is 1, made homogeneous.
Jet hessian_in_chart(const Jet &f, std::size_t chart) {
    auto h = [&](std::size_t row, std::size_t column) {
        return f.partials[(chart + 1 + row) % 4].partials[(chart + 1 + column % 3) % 4];
    };
    Jet determinant = atom("0");
    for (std::size_t j = 0; j < 3; j++)
        determinant = determinant + h(0, j) * (h(1, j + 1) * h(2, j + 2) - h(1, j + 2) * h(2, j + 1));
    return determinant;
}

// Prints the dimension and the degree of the projective scheme of a homogeneous ideal.
void describe(const char *name, const nfgb::Ideal &ideal) {
    nfgb::Invariants cone = ideal.invariants();
    std::cout << name << ": ";
    if (cone.dimension() <= 0) std::cout << "empty";
    else std::cout << "dimension " << cone.dimension() - 1 << ", degree " << cone.degree();
    std::cout << (cone.guarantee() == NF_VERIFY_PROOF ? " (proved)\n" : "\n");
}

// The view along the axis (0, phi, 1), about which the surface has five-fold symmetry. Nearer points are bolder.
void draw(const nfgb::Points &points) {
    const int half = 14;
    const double scale = half / 1.74;  // The outermost nodes are at a distance of sqrt(3).
    std::vector<std::string> rows(2 * half + 1, std::string(4 * half + 1, ' '));
    for (std::size_t i = 0; i < points.size(); i++) {
        // The field's generator comes before the variables.
        auto value = [&](std::size_t position) { return std::stod(points.value(i, position).re); };
        double phi = value(0), x = value(1), y = value(2), z = value(3), length = std::hypot(phi, 1.0);
        double depth = (phi * y + z) / length, up = (phi * z - y) / length;
        rows.at(half - std::lround(scale * up)).at(2 * half + std::lround(2 * scale * x)) =
            depth > 0.01 ? '@' : depth < -0.01 ? '.' : 'o';
    }
    for (const std::string &row : rows) std::cout << '\n' << row.substr(0, row.find_last_not_of(' ') + 1);
    std::cout << '\n';
}

int main() {
    // The golden ratio (1 + sqrt 5)/2 generates Q(sqrt 5).
    auto ring = nfgb::Ring::over_number_field("phi^2-phi-1", "phi", "x,y,z,w");
    Jet x = atom("x"), y = atom("y"), z = atom("z"), w = atom("w"), phi = atom("phi");
    auto two_planes = [&](const Jet &u, const Jet &v) { return phi * phi * u * u - v * v; };
    Jet sphere = x * x + y * y + z * z - w * w;
    Jet sextic = atom("4") * two_planes(x, y) * two_planes(y, z) * two_planes(z, x) -
                 atom("(1+2*phi)") * sphere * sphere * w * w;
    describe("surface", nfgb::Ideal(ring, {sextic.value}));

    // By Euler's formula the sextic vanishes wherever its gradient does.
    std::vector<std::string> gradient;
    for (const Jet &partial : sextic.partials) gradient.push_back(partial.value);
    describe("singular scheme", nfgb::Ideal(ring, gradient));

    nfgb::Ideal at_infinity(ring, gradient);
    at_infinity.add("w");
    describe("its part at infinity", at_infinity);

    // A singular point is a node just when the Hessian is regular in a chart around it. At any other, the 4 by 4
    // Hessian has rank below 3, so all four determinants vanish.
    nfgb::Ideal degenerate(ring, gradient);
    for (std::size_t chart = 0; chart < 4; chart++) degenerate.add(hessian_in_chart(sextic, chart).value);
    describe("singular points that are not nodes", degenerate);
    // A node adds exactly 1 to the degree of the singular scheme, so that degree is the number of nodes.

    nfgb::Ideal affine(ring, gradient);
    affine.add("w-1");
    nfgb::Points nodes = affine.solve({true, 6, "phi=1.6"}, nfgb::Options().verification(NF_VERIFY_PROOF));
    std::cout << "real affine nodes: " << nodes.size() << (nodes.guarantee() == NF_VERIFY_PROOF ? " (proved)\n" : "\n");
    draw(nodes);
}
