// Singular's list, which frees what it holds unless it is released.
#ifndef NFGB_SINGULAR_LIST_H
#define NFGB_SINGULAR_LIST_H

#include <Singular/libsingular.h>

#include <memory>

namespace nfgb_singular {

class List {
public:
    explicit List(size_t size) : list(static_cast<lists>(omAllocBin(slists_bin))) { list->Init(size); }

    sleftv &set(size_t index, int type, void *data) {
        list->m[index].rtyp = type;
        list->m[index].data = data;
        return list->m[index];
    }
    void set_int(size_t index, size_t value) { set(index, INT_CMD, reinterpret_cast<void *>(value)); }
    void set_list(size_t index, List &inner) { set(index, LIST_CMD, inner.release()); }
    lists release() { return list.release(); }

private:
    struct Clean {
        void operator()(lists owned) const { owned->Clean(); }
    };
    std::unique_ptr<slists, Clean> list;
};

}  // namespace nfgb_singular

#endif
