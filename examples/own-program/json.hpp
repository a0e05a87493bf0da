// Just enough JSON to read an instance file, so that the example needs no library.
#pragma once

#include <cstdlib>
#include <istream>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

struct Json {
    std::string text;  // A string keeps its quotes and escapes, so it can be compared and printed as it is.
    std::vector<Json> items;
    std::map<std::string, size_t> places;

    const Json& operator[](const std::string& key) const { return items.at(places.at('"' + key + '"')); }
    double number() const { return std::strtod(text.c_str(), nullptr); }
};

inline Json read_json(std::istream& in) {
    auto next = [&] {
        if (in.peek() == EOF) throw std::runtime_error("the JSON ends too early");
        return static_cast<char>(in.get());
    };
    Json value;
    in >> std::ws;
    const char first = next();
    if (first == '[' || first == '{') {
        while ((in >> std::ws).peek() != ']' && in.peek() != '}') {
            if (first == '{') {
                value.places[read_json(in).text] = value.items.size();
                (in >> std::ws).ignore();  // The colon.
            }
            value.items.push_back(read_json(in));
            if ((in >> std::ws).peek() == ',') next();
        }
        next();
    } else if (first == '"') {
        value.text = first;
        for (char letter = 0; letter != '"';) {
            value.text += letter = next();
            if (letter == '\\') value.text += next();
        }
    } else {
        value.text = first;
        while (std::string(",]} \t\r\n").find(in.peek()) == std::string::npos) value.text += next();
    }
    return value;
}
