/*
 * Kademlia, after Maymounkov and Mazières (IPTPS 2002), whose sections the comments cite. It uses
 * the public interface alone, so this folder also builds as a plug-in. See docs/kademlia.md.
 */
#pragma once

#include <ringtree/protocol.h>

extern const Protocol kademlia_protocol;
