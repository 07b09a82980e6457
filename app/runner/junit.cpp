#include "app/runner/junit.hpp"

#include <fmt/core.h>

#include "app/runner/console.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
JunitFile::JunitFile(const std::filesystem::path& path) : file_(path) {
    file_.write(head());
}

// Of one length whatever the totals, so that close() can put them in.
std::string JunitFile::head() const {
    return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"talkaround\" {:48}>\n",
                       fmt::format(R"(tests="{}" failures="{}")", tests_, failures_));
}

void JunitFile::add(const RunResult& result) {
    const Run& run = result.run;
    tests_ += result.checks.size();
    failures_ += result.failures();
    const std::string file = escaped(run.scenario->file.string());
    file_.write(
        fmt::format("  <testsuite name=\"{} (seed {})\" file=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\">\n",
                    escaped(run.scenario->name), run.seed, file, result.checks.size(), result.failures()));
    for (const Check& check : result.checks) {
        // Servers tell tests apart by class and name, and two expectations may read alike.
        const std::string kind = check.line > 0 ? fmt::format("line {}", check.line) : "invariant";
        file_.write(fmt::format(R"(    <testcase classname="{}.seed-{}" name="{}: {}" file="{}")", escaped(run.label),
                                run.seed, kind, escaped(check.expected), file));
        if (check.failure) {
            file_.write(fmt::format(">\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                                    escaped(check.failure->instead), escaped(explain(run, check))));
        } else {
            file_.write("/>\n");
        }
    }
    file_.write("  </testsuite>\n");
}

void JunitFile::close() {
    file_.write("</testsuites>\n");
    file_.rewrite_start(head());
    file_.close();
}

}  // namespace talkaround::app
