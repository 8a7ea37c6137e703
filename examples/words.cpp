// Finds stutters in a sentence, ignoring case.
#include <nclce.hpp>

#include <algorithm>
#include <cctype>
#include <iostream>
#include <string>
#include <vector>

int main()
{
    const std::vector<std::string> words = {"It", "is", "it", "IS", "a", "very", "very", "very", "old", "idea"};

    nclce::text text(words, [](const std::string &a, const std::string &b) {
        return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(), [](unsigned char x, unsigned char y) {
            return std::tolower(x) < std::tolower(y);
        });
    });
    for (const nclce::run &run : text.runs())
        std::cout << "start " << run.start << ", length " << run.length << ", period " << run.period << '\n';
}
