#include "tests/import/import_test.hpp"

namespace talkaround::app {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using SpreadsheetTest = ImportTest;

std::string utf16(std::u16string_view text) {
    return {reinterpret_cast<const char*>(text.data()), 2 * text.size()};
}

TEST_F(SpreadsheetTest, UnicodeReadsTheSameInEveryForm) {
    for (const std::string& csv : {std::string{"Name\nZoë"}, std::string{"\uFEFFName\r\nZoe\u0308\r\n"},
                                   utf16(u"\uFEFFName\r\nZoë\r\n"), utf16(u"Name\rZoë\r")}) {
        const auto imported = roster(csv);
        EXPECT_THAT(names(imported), ElementsAre("Zoë"));
        EXPECT_THAT(imported.notes, IsEmpty());
    }
}

TEST_F(SpreadsheetTest, Windows1252IsReadAndEachGuessIsNoted) {
    const auto imported = roster("Name\nada\nZo\xEB\x92s\n");
    EXPECT_THAT(names(imported), ElementsAre("ada", "Zoë’s"));
    EXPECT_THAT(imported.notes, ElementsAre(Says(3, "read 'Zoë’s' as Windows-1252")));
}

TEST_F(SpreadsheetTest, OtherCodePagesAreRefusedRatherThanGarbled) {
    // Windows-1251, Mac Roman, DOS 850, UTF-8 mixed with Windows-1252, and a byte that Windows-1252 lacks.
    for (const std::string name : {"\xC8\xE2\xE0\xED", "Caf\x8E", "Caf\x82", "Café \xE9", "M\x81ller"}) {
        EXPECT_THAT(refusal("Name\n" + name), Says(2, "UTF-8"));
    }
}

TEST_F(SpreadsheetTest, WorkbookIsNamedAsSuch) {
    EXPECT_THAT(refusal("PK\x03\x04..."), HasSubstr("is a workbook"));
}

TEST_F(SpreadsheetTest, SeparatorIsFoundFromTheHeadingsAndNotByCounting) {
    for (const std::string separator : {";", "\t", "|"}) {
        const auto ada = member(replaced("Crew, north, by day\nName~Role~Groups\nada~~a,b,c\n", "~", separator));
        EXPECT_THAT(ada.groups, ElementsAre("a", "b", "c"));
    }
}

TEST_F(SpreadsheetTest, DeclaredSeparatorHoldsAndItsLineCounts) {
    const auto ada = member("sep=^\nName^Priority\nada^9\n");
    EXPECT_EQ(ada.priority, 9);
    EXPECT_EQ(ada.line, 3);
}

TEST_F(SpreadsheetTest, LinesAreCountedThroughQuotedBreaksAndEmptyRows) {
    const auto rows = roster("\"Call\nsign\",Groups\n\n,\nada,\"fire\nems\"\nben,fire").rows;
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_THAT(rows[0].groups, ElementsAre("fire", "ems"));
    EXPECT_EQ(rows[0].line, 5);
    EXPECT_EQ(rows[1].line, 7);
}

TEST_F(SpreadsheetTest, QuoteLeftOpenDoesNotSwallowRows) {
    EXPECT_THAT(refusal("Name,Groups\nada,\"fire\nben,ems\n"), Says(2, "never closed"));
    EXPECT_THAT(refusal("Name,Groups\nada,\"fire\nben,\"ems\"\n"), Says(2, "closing quote"));
}

TEST_F(SpreadsheetTest, QuotesInsideANameAreKept) {
    EXPECT_THAT(names(roster("Name\nada \"ace\"\n\"ben \"\"b\"\"\"\n=\"007\"\n")),
                ElementsAre("ada \"ace\"", "ben \"b\"", "007"));
}

TEST_F(SpreadsheetTest, CaseAndStraySpacesDoNotCount) {
    EXPECT_EQ(member(" CALL\u00A0SIGN *,\n\u00A0Engine \u202F21\u200B ,\n").name, "Engine 21");
}

TEST_F(SpreadsheetTest, TitlesAreNotTakenForHeadingsAndAreNoted) {
    const auto imported = roster("Name:,Comms 1,Position:,COML\n,Name,,Groups\n,ada,,fire\n");
    EXPECT_THAT(names(imported), ElementsAre("ada"));
    EXPECT_THAT(imported.notes, ElementsAre(Says(1, "above the headings")));
    EXPECT_THAT(names(roster("Names\nName,Phone\nada,1\n")), ElementsAre("ada"));
}

TEST_F(SpreadsheetTest, ColumnsThatAreNotReadAreNotedOnce) {
    EXPECT_THAT(roster("Name,Phone,,Unused\nada,1,,\nben,2,x,\ncy,3,y,\n").notes,
                ElementsAre(Says(1, "column B, 'Phone'"), Says(3, "column C, which holds 'x'")));
}

TEST_F(SpreadsheetTest, MergedCellsMayRepeatButNotDisagree) {
    EXPECT_EQ(member("Name,Name\nada,ada\n").name, "ada");
    EXPECT_THAT(refusal("Name,Name\nada,ben\n"), Says(2, "'ada' but 'Name' is 'ben'"));
}

TEST_F(SpreadsheetTest, RowsThatDoNotFitTheHeadingsAreRefused) {
    EXPECT_THAT(refusal("Name,Groups\nada,fire,ems\n"), Says(2, "'ems' in column C"));
    EXPECT_THAT(refusal("Name,Groups\nada,fire\nGroups,Name\nems,ben\n"), Says(3, "differ from those on line 1"));
}

TEST_F(SpreadsheetTest, SheetWithoutHeadingsOrRowsIsRefused) {
    EXPECT_THAT(refusal(",,\n"), HasSubstr("is empty"));
    EXPECT_THAT(refusal("ada,fire\n"), Says(1, "expected one such as 'Name,"));
    EXPECT_THAT(refusal("Name,Groups\n"), Says(1, "no member"));
}

TEST_F(SpreadsheetTest, SizesAreBoundedButPaddingIsFree) {
    EXPECT_THAT(refusal("Name\n" + std::string(10'001, 'a')), Says(2, "10000 bytes"));
    EXPECT_THAT(refusal("Name\n" + std::string(256, ',') + "a"), Says(2, "256 columns"));
    EXPECT_THAT(refusal("Name" + std::string(256, ',') + "a\nAda"), Says(1, "256 columns"));
    EXPECT_THAT(refusal("Name\n" + replaced(std::string(10'000, '~'), "~", "a\n")), Says(10'001, "10000 rows"));
    EXPECT_EQ(member("Name\nada" + std::string(16'383, ',') + std::string(20'000, '\n')).name, "ada");
}

}  // namespace
}  // namespace talkaround::app
