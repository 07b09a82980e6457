#include <fstream>

#include "tests/ui/screen_test.hpp"

namespace talkaround::ui {
namespace {
namespace history_test {

using app::HistoryStore;

class History : public WindowTest {
protected:
    app::Path root = home.filePath("history").toStdString();
    app::StorageKey key{"ada", Key{1}};
    HistoryStore store{root, key};
    HistoryEntry entry{7,
                       1'800'000'000'000,
                       HistoryEntry::Kind::picture,
                       true,
                       false,
                       "Ada",
                       {Audience::Kind::peer, "Zoë"},
                       "secret plan.png",
                       0,
                       3,
                       HistoryEntry::Delivery::delivered,
                       1,
                       {"Zoë"}};
    std::shared_ptr<const Bytes> file = MessageContent::of("secret contents").bytes;
};

TEST_F(History, ItOpensAgainWholeAndOnlyWithItsKey) {
    store.put(entry, file);
    store.flush();
    const HistoryStore again(root, key);
    EXPECT_THAT(again.load().entries, ElementsAre(entry));
    EXPECT_EQ(again.load().next_id, 8);
    EXPECT_EQ(*again.file_of(7), *file);
    EXPECT_THAT(HistoryStore(root, {"ada", Key{2}}).load().entries, IsEmpty());
    for (const auto& found : std::filesystem::directory_iterator(root / "ada")) {
        const Bytes stored = app::read_file(found.path());
        EXPECT_TRUE(std::ranges::search(stored, bytes_of("secret")).empty());
    }
}

TEST_F(History, VersionOneStillOpens) {
    const HistoryStore kept("tests/ui/vectors", {"history-1", Key{1}});
    EXPECT_THAT(kept.load().entries, ElementsAre(entry));
    EXPECT_EQ(*kept.file_of(7), *file);
}

TEST_F(History, VersionTwoStillOpens) {
    entry.delay = 720'000;
    const HistoryStore kept("tests/ui/vectors", {"history-2", Key{1}});
    EXPECT_THAT(kept.load().entries, ElementsAre(entry));
    EXPECT_EQ(*kept.file_of(7), *file);
}

TEST_F(History, ADamagedOrMovedEntryIsToldOfAndLeftAlone) {
    store.put(entry, file);
    store.flush();
    copy_file(root / "ada/0000000007.entry", root / "ada/0000000009.entry");
    std::ofstream(root / "ada/0000000008.entry") << "talk";
    const HistoryStore::Loaded loaded = store.load();
    EXPECT_THAT(loaded.entries, ElementsAre(entry));
    EXPECT_THAT(loaded.complaint, HasSubstr("not shown: 2"));
    EXPECT_EQ(loaded.next_id, 10);
}

TEST_F(History, WhatCannotBeWrittenWaitsUntilItCan) {
    std::ofstream(root) << "in the way";
    store.put(entry, file);
    EXPECT_THROW(store.flush(), std::runtime_error);
    EXPECT_EQ(store.file_of(7), file);
    remove(root);
    store.flush();
    EXPECT_EQ(*HistoryStore(root, key).file_of(7), *file);
}

TEST_F(History, TheOldestGoAndCallsDoNotPushMessagesOut) {
    std::vector<HistoryEntry> entries{{.id = 1, .text = "old"}};
    for (std::uint64_t id = 2; id <= 21; ++id) {
        entries.push_back({.id = id, .kind = HistoryEntry::Kind::file, .amount = 10'000'000});
    }
    for (std::uint64_t id = 22; id < 22 + HistoryModel::most_of_each; ++id) {
        entries.push_back({.id = id, .kind = HistoryEntry::Kind::burst});
    }
    HistoryModel model(nullptr);
    model.restore("ada", entries, 5000);
    std::vector<std::uint64_t> dropped;
    QObject::connect(&model, &HistoryModel::dropped, [&](std::uint64_t id) { dropped.push_back(id); });
    model.show({.what = event::TalkerStart{"Ben"}});
    model.show({.what = event::TalkerEnd{"Ben"}});
    model.show({.what = event::Received{"Ben", {MessageContent::Kind::file, file}}});
    EXPECT_THAT(dropped, ElementsAre(22, 2));
}

TEST_F(History, ARowListTellsOnlyOfWhatDiffers) {
    RowList list({"value"}, nullptr);
    const auto row = [](const char* name, int value) { return QVariantMap{{"key", name}, {"value", value}}; };
    list.assign({row("a", 1), row("b", 2), row("c", 3)});
    const QPersistentModelIndex b = list.index(1);
    list.assign({row("d", 4), row("c", 3), row("b", 5)});
    EXPECT_EQ(b.row(), 2);
    EXPECT_EQ(b.data(Qt::UserRole), 5);
    EXPECT_EQ(list.count(), 3);
}

}  // namespace history_test
}  // namespace
}  // namespace talkaround::ui
