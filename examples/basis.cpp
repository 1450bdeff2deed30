// Computes the worked example of Boku, Decker, Fieker and Steenpass: a basis over Q(i).

#include <iostream>
#include <nfgb.hpp>

int main() {
    auto ring = nfgb::Ring::over_number_field("a^2+1", "a", "x,y");
    nfgb::Ideal ideal(ring, {"x^2+a*y", "a*x*y-x+a"});
    for (const std::string &element : ideal.groebner_basis()) std::cout << element << '\n';
}
