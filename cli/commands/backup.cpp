#include <filesystem>

#include "api/json.hpp"
#include "base/units.hpp"
#include "cli/command.hpp"
#include "schema/database.hpp"

namespace ragno {
namespace {

class BackupCommand final : public Command {
 public:
  About about() const override {
    return {"backup", "Write a consistent copy of the database, even while it is in use",
            "ragno backup copy.db"};
  }

  void declare(OptionList& options) override {
    options.text("FILE", "", file_, "A new file").is_required = true;
  }

  void run(Context& context) override {
    Database(context.db).back_up_to(file_);
    const auto bytes = std::filesystem::file_size(file_);
    context.console.note(fmt::format("Copied {} to {} ({})", context.db, file_, format_size(bytes)));
    if (context.console.json) context.console.print_json({{"file", file_}, {"bytes", bytes}});
  }

 private:
  std::string file_;
};

}  // namespace

std::unique_ptr<Command> make_backup_command() { return std::make_unique<BackupCommand>(); }

}  // namespace ragno
