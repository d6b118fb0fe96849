#pragma once

#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "tests/support/program.hpp"

namespace ragno::test {

/// Headless Chromium, driven through WebDriver. It cannot resolve host names.
class Browser {
 public:
  // WebDriver's codes for keys.
  static constexpr std::string_view kEnter = "\uE007";
  static constexpr std::string_view kEscape = "\uE00C";
  static constexpr std::string_view kDown = "\uE015";

  explicit Browser(bool runs_scripts = true);
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  void open(const std::string& url);
  /// These wait for an element that the CSS selector matches.
  void click(const std::string& selector);
  void type_into(const std::string& selector, std::string_view keys);
  /// Sends the keys to the element that has the focus.
  void press(std::string_view keys);
  void press_with_control(char key);

  /// Returns the value of a JavaScript expression. This works even if the page's scripts are disabled.
  nlohmann::json evaluate(const std::string& expression);
  /// Waits for the page to show this text. Returns false on a timeout.
  bool shows(std::string_view text);
  void emulate_phone_in_dark_mode();
  /// Returns the errors that the page has logged since the last call, including CSP violations.
  std::vector<std::string> errors();

 private:
  nlohmann::json command(const std::string& method, const std::string& path,
                         const nlohmann::json& body) const;
  std::string path_of(const std::string& selector) const;

  Process driver_;
  int port_ = 0;
  std::string session_;
};

}  // namespace ragno::test
