//! Links the shared library so that it can live inside any host.

use std::{env, path::PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The tests ask the `cc` crate for this target's C compiler.
    println!("cargo::rustc-env=NFGB_TARGET={}", env::var("TARGET").unwrap_or_default());
    let target = |part: &str| env::var(format!("CARGO_CFG_TARGET_{part}")).unwrap_or_default();
    // `runtime/gmp.rs` names routines that only this build of GMP has. Another crate may have asked for the system's.
    println!("cargo::rustc-check-cfg=cfg(bundled_gmp_for_x86_64)");
    let is_bundled =
        env::var_os("DEP_GMP_LIB_DIR").is_some_and(|it| PathBuf::from(it).join("libgmp.a").exists());
    if is_bundled && [target("OS"), target("ARCH"), target("POINTER_WIDTH")] == ["linux", "x86_64", "64"] {
        println!("cargo::rustc-cfg=bundled_gmp_for_x86_64");
    }
    // The soname's number changes only if the ABI breaks.
    let (link_name, soname) = match target("OS").as_str() {
        "linux" => ("libnfgb.so", "libnfgb.so.0"),
        "macos" => ("libnfgb.dylib", "libnfgb.0.dylib"),
        _ => return,
    };
    // The host's threads run our thread-local destructors when they end, perhaps after `dlclose`. So the
    // library must stay mapped, which macOS sees to by itself.
    if target("OS") == "macos" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/{soname}");
    } else {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{soname}");
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
    if target("ENV") == "gnu" {
        // A private unwinder: Julia's libunwind interposes part of the shared one, and a caught panic aborts.
        println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
    }
    // Programs ask for the soname, so a link by that name lets them run from the build folder.
    // It is a convenience, and may be there already.
    #[cfg(unix)]
    if let Some(folder) = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink(link_name, folder.join(soname));
    }
}
