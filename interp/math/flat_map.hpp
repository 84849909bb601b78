// A map that only grows, for the tables that have an entry for each symbol or name of a large structure. Its entries
// lie in one array in the order of their making, so walking it is the same on every platform.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace mech {

/// Adding an entry may move the others.
template <typename Key, typename Mapped, typename Hash = std::hash<Key>>
class FlatMap {
public:
    [[nodiscard]] auto begin() const { return entries_.begin(); }
    [[nodiscard]] auto end() const { return entries_.end(); }
    [[nodiscard]] std::size_t size() const { return entries_.size(); }

    /// Null if there is none.
    [[nodiscard]] const Mapped* find(const Key& key) const {
        const std::uint32_t entry = slots_.empty() ? 0 : slots_[slot_of(key, hash_of(key))].entry;
        return entry != 0 ? &entries_[entry - 1].second : nullptr;
    }
    [[nodiscard]] std::optional<Mapped> copy_of(const Key& key) const {
        const Mapped* found = find(key);
        return found != nullptr ? std::optional(*found) : std::nullopt;
    }
    [[nodiscard]] bool contains(const Key& key) const { return find(key) != nullptr; }

    /// Keeps the value that the key has, if it has one.
    Mapped& add(Key key, Mapped value = {}) {
        if (2 * entries_.size() >= slots_.size()) {
            reserve(2 * entries_.size());
        }
        const std::uint32_t hash = hash_of(key);
        Slot& slot = slots_[slot_of(key, hash)];
        if (slot.entry == 0) {
            entries_.emplace_back(std::move(key), std::move(value));
            slot = {hash, static_cast<std::uint32_t>(entries_.size())};
        }
        return entries_[slot.entry - 1].second;
    }

    void reserve(std::size_t count) {
        std::size_t size = 16;
        while (size < 2 * count) {
            size *= 2;
        }
        if (size <= slots_.size()) {
            return;
        }
        entries_.reserve(size / 2);
        for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size))) {
            if (slot.entry != 0) {
                slots_[probe(slot.hash, [](const Slot&) { return false; })] = slot;
            }
        }
    }

private:
    struct Slot {
        std::uint32_t hash = 0;
        std::uint32_t entry = 0; ///< From 1.
    };

    /// Keys that differ only in their last three bits stay together, since symbols that are made together are used so.
    static std::uint32_t hash_of(const Key& key) {
        const std::uint64_t hash = Hash{}(key);
        return static_cast<std::uint32_t>(((hash >> 3U) * 0x9E3779B97F4A7C15U >> 32U << 3U) + hash % 8);
    }

    template <typename Matches>
    [[nodiscard]] std::size_t probe(std::uint32_t hash, const Matches& matches) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = hash & mask;
        // An odd stride reaches every slot, and this one leaves the run of eight at once.
        constexpr std::size_t stride = 9;
        while (slots_[at].entry != 0 && !matches(slots_[at])) {
            at = (at + stride) & mask;
        }
        return at;
    }

    [[nodiscard]] std::size_t slot_of(const Key& key, std::uint32_t hash) const {
        return probe(hash,
                     [&](const Slot& slot) { return slot.hash == hash && entries_[slot.entry - 1].first == key; });
    }

    std::vector<std::pair<Key, Mapped>> entries_;
    std::vector<Slot> slots_;
};

} // namespace mech
