#pragma once

// On a large file, half of the time would go into first touching the heap's small pages. The tools therefore
// replace operator new with one that asks for huge pages once a process has proved to be large.
namespace sdpn::cli {

/// Makes room for those pages, and has pugixml allocate that way too.
void prepare_heap();

}  // namespace sdpn::cli
