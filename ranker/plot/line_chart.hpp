#pragma once

#include <string>
#include <vector>

#include "ranker/plot/svg.hpp"

namespace ragno {

/// Up to three lines, on a logarithmic y axis. Points that an axis cannot show, such as zeros, are left out.
struct LineChart {
  struct Series {
    std::string name;
    std::vector<Point> points;
  };

  std::string draw() const;

  std::string title;
  std::string subtitle;
  std::string x_label;
  std::string y_label;
  bool x_is_logarithmic = false;
  std::vector<Series> series;
};

}  // namespace ragno
