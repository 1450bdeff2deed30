// The search path changes in this process alone: SINGULARPATH would also reach any Singular that a script starts.
#include "stand_ins.h"

#include "handles.h"

#include <Singular/libsingular.h>

#include <resources/feFopen.h>
#include <resources/feResource.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <map>

namespace nfgb_singular {
namespace {

constexpr const char *LIBRARIES[] = {"modstd.lib", "nfmodstd.lib", "nfmodsyz.lib", "ffmodstd.lib"};
constexpr char SEARCH_PATH = 's';

std::map<std::string, std::string> originals;

std::filesystem::path locate(const std::string &library) {
    char path[MAXPATHLEN];
    FILE *file = feFopen(library.c_str(), "r", path);
    if (!file) throw Error(library + " is not on Singular's search path");
    std::fclose(file);
    return std::filesystem::absolute(path);
}

// Singular reads a procedure's body when it first runs, and would then look for it in the stand-in.
void pin_loaded_procedures(const char *library, const std::string &path) {
    char *name = iiConvName(library);
    const idhdl loaded = basePack->idroot->get(name, 0);
    omFree(name);
    if (!loaded || IDTYP(loaded) != PACKAGE_CMD) return;
    for (idhdl member = IDPACKAGE(loaded)->idroot; member; member = IDNEXT(member)) {
        if (IDTYP(member) != PROC_CMD || std::strcmp(IDPROC(member)->libname, library) != 0) continue;
        omFree(IDPROC(member)->libname);
        IDPROC(member)->libname = omStrDup(path.c_str());
    }
}

void search_first(const std::string &folder) {
    const std::string entry = folder + fePathSep;
    const std::string rest = feResource(SEARCH_PATH);
    if (rest.rfind(entry, 0) == 0) return;
    feResourceConfig resource = feResourceConfigs;
    while (resource->id != SEARCH_PATH) resource++;
    std::free(resource->value);
    resource->value = strdup((entry + rest).c_str());
}

}  // namespace

void install_stand_ins() {
    const std::string folder = locate("usenfgb/modstd.lib").parent_path();
    for (const char *library : LIBRARIES) {
        if (originals.count(library) == 0) originals.emplace(library, locate(library));
        pin_loaded_procedures(library, originals[library]);
    }
    search_first(folder);
}

std::string original_path(const std::string &library) {
    const auto found = originals.find(library);
    if (found == originals.end()) throw Error(library + " has no stand-in");
    return found->second;
}

}  // namespace nfgb_singular
