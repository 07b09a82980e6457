#include "app/runner/junit.hpp"

#include <sstream>

#include <fmt/core.h>
#include <pugixml.hpp>

#include "app/runner/console.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
JunitFile::JunitFile(const std::filesystem::path& path) : file_(path) {
    file_.write(head());
}

// Suites are written as they come, so that a long batch takes no memory. The head has one length whatever the totals,
// so that close() can put them in.
std::string JunitFile::head() const {
    return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"talkaround\" {:48}>\n",
                       fmt::format(R"(tests="{}" failures="{}")", tests_, failures_));
}

void JunitFile::add(const RunResult& result) {
    const Run& run = result.run;
    tests_ += result.checks.size();
    failures_ += result.failures();
    const std::string file = printable(run.scenario->file.string());
    pugi::xml_document document;
    pugi::xml_node suite = document.append_child("testsuite");
    suite.append_attribute("name") = printable(fmt::format("{} (seed {})", run.scenario->name, run.seed)).c_str();
    suite.append_attribute("file") = file.c_str();
    suite.append_attribute("tests") = result.checks.size();
    suite.append_attribute("failures") = result.failures();
    suite.append_attribute("errors") = 0;
    for (const Check& check : result.checks) {
        // Servers tell tests apart by class and name, and two expectations may read alike.
        const std::string kind = check.line > 0 ? fmt::format("line {}", check.line) : "invariant";
        pugi::xml_node test = suite.append_child("testcase");
        test.append_attribute("classname") = printable(fmt::format("{}.seed-{}", run.label, run.seed)).c_str();
        test.append_attribute("name") = printable(kind + ": " + check.expected).c_str();
        test.append_attribute("file") = file.c_str();
        if (check.failure) {
            pugi::xml_node failure = test.append_child("failure");
            failure.append_attribute("message") = printable(check.failure->instead).c_str();
            failure.text() = printable(explain(run, check)).c_str();
        }
    }
    std::ostringstream text;
    suite.print(text, "  ", pugi::format_default, pugi::encoding_utf8, 1);
    file_.write(text.view());
}

void JunitFile::close() {
    file_.write("</testsuites>\n");
    file_.rewrite_start(head());
    file_.close();
}

}  // namespace talkaround::app
