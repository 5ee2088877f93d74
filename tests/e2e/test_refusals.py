"""Bad input gets one sentence with the file, the line, the value, the cause and a remedy."""
import gzip
import resource

from harness import DATA, needs_data
from inputs import (DEPLOYMENT, HEAD, LINK, PLATFORM, InputCase, actor, cluster, document, host,
                    route, zone, zone_route)

CHORD = ("--protocol", "chord")
FOUNDER = actor(1, 100)


class Files(InputCase):
    def test_swapped(self):
        self.refuses("p.xml:", "swapped", platform=DEPLOYMENT, deployment=PLATFORM)
        self.refuses("d.xml:", "swapped", deployment=PLATFORM)

    def test_unreadable_forms(self):
        for role, text in ("platform", PLATFORM), ("deployment", DEPLOYMENT):
            for content, cause in [
                    ("", "empty"), (" \r\n", "empty"), (b"\xef\xbb\xbf", "empty"),
                    (document(), "empty"), (text[:-30], "truncated"), (text[:-12], "truncated"),
                    (text.encode("utf-16")[:-1], "truncated"), ("id,host\n1,a\n", "not XML"),
                    (gzip.compress(text.encode()), "binary"), ("<svg></svg>", "<svg>"),
                    (text.replace("</platform>", "</plat>\n"), "malformed"),
                    (text + text, "malformed"), (text.replace('"4.1"', '"2"'), "version '2'"),
                    (text.replace("</platform>", "oops\n</platform>"), "stray text 'oops'"),
                    (text.encode() + b"<!-- \xc3\xa9 \xe9 -->", "mixes encodings")]:
                with self.subTest(role=role, content=content):
                    self.refuses(role[0] + ".xml:", cause, **{role: content})

    def test_missing_file_and_folder(self):
        self.files()
        self.refused("run", "none.xml", "d.xml", saying=["none.xml", "missing"])
        self.refused("run", "p.xml", ".", saying=["Is a directory"])

    def test_entities_are_never_loaded(self):
        self.write("outside.txt", "7")
        self.write("outside.dtd", '<!ENTITY id "7">')
        body = '\n<platform version="4.1">' + actor("&id;", 100) + "</platform>"
        for doctype in ['[<!ENTITY id SYSTEM "outside.txt">]', 'SYSTEM "outside.dtd"',
                        '[<!ENTITY % all SYSTEM "outside.dtd"> %all;]', '[<!ENTITY id "7">]']:
            with self.subTest(doctype):
                self.refuses("d.xml:", "ntity", deployment=f"<!DOCTYPE platform {doctype}>{body}")

    def test_limits(self):
        deep = "".join(f'<zone id="z{i}" routing="Full">' for i in range(200))
        self.refuses("p.xml:4:", "nesting limit of 100", platform=HEAD + deep)
        self.refuses("p.xml:4:", "limit of 5000000 hosts",
                     platform=document(cluster("c", "0-2000000000")))
        self.refused("generate", "deployment", "--nodes", 10000001, saying=["10000000"])
        with open(self.scratch / "huge.xml", "wb") as file:
            file.truncate(2**30 + 1)
        self.refused("run", "huge.xml", "d.xml", saying=["huge.xml", "limit of 1 GiB"])
        with open(self.scratch / "huge.xml", "wb") as file:
            file.truncate(3 * 2**30 + 1)
        self.refused("run", self.files()[0], "huge.xml", saying=["huge.xml", "limit of 3 GiB"])

    def test_files_read_at_once_are_judged_in_order(self):
        self.refuses("d.xml:4:", deployment=document(actor("x", 100)), events=b"1 1 caf\xe9\n")
        self.refuses("e.txt:1:", "unknown node 9", events="1 9 leave\n2 1 offer C#\n3 1 dance\n")
        self.refuses("e.txt:2:", "unknown node 9", events="1 1 leave\n2 9 dance\n")
        message = self.refused("run", *self.files(events=b"1 1 offer caf\xe9#\n2 9 leave\n"),
                               saying=[])
        self.assertRegex(message, "not UTF-8.*\n.*e.txt:1: '#'.*\n.*e.txt:2: unknown node")

    def test_a_run_that_cannot_fit_in_memory(self):
        self.files(self.ringtree("generate", "platform").stdout,
                   self.ringtree("generate", "deployment", "--nodes", 40000, "--hosts", 100,
                                 "--sequential").stdout)
        self.refused("run", "p.xml", "d.xml", saying=["d.xml", "cannot fit in memory", "40000"],
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2))
        self.refused("run", "p.xml", "d.xml", "--network", "delay", "--events",
                     self.write("e.txt", "400000 0 broadcast\n" * 9000),
                     saying=["fewer broadcasts"],
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2))


class Platforms(InputCase):
    def test_missing_profile(self):
        self.refuses("p.xml:5:", "missing profile file 'gone.profile'",
                     platform=PLATFORM.replace('"a" speed', '"a" state_file="gone.profile" speed'))

    def test_bad_profile(self):
        platform = PLATFORM.replace('"a" speed', '"a" speed_file="load" speed')
        for text, cause in [("0 1\n1,5 1", "'1,5' is ambiguous"), ("5 1\n2 1", "sort"),
                            ("0 1\n7", "wrong number"), ("0 1\n1 x", "non-numeric"),
                            ("0 1\n1 -1", "negative")]:
            self.write("load", text)
            self.refuses("p.xml:5:", "load:2:", cause, platform=platform)
        self.write("load", "5 0")
        self.refuses("load:1:", "'0' is out of range",
                     platform=PLATFORM.replace("<link ", '<link bandwidth_file="load" '))

    def test_unknown_host(self):
        self.refuses("d.xml:4:", "unknown host 'Tremblai'", "is 'Tremblay'",
                     platform=document(zone("Full", host("Jupiter"), host("Tremblay"))),
                     deployment=document(actor(1, 100, host="Tremblai")))

    def test_no_route(self):
        for routing in "Full", "Floyd", "Dijkstra", "DijkstraCache", "None":
            routes = [] if routing == "None" else [LINK, route("a", "c"), route("b", "d")]
            with self.subTest(routing):
                self.refuses("p.xml:4:", "no route", "'a'", "'b'",
                             platform=document(zone(routing, *map(host, "abcd"), *routes)))

    def test_no_route_back(self):
        for tag, more in ("route", ' symmetrical="NO"'), ("bypassRoute", ""):
            self.refuses("no route from 'b' to 'a'", platform=document(
                zone("Full", host("a"), host("b"), LINK, route("a", "b", more, tag))))

    def test_no_route_between_zones_or_to_a_gateway(self):
        west = zone("Dijkstra", host("a"), '<router id="door"/>', name="west")
        east = zone("Full", host("b"), name="east")
        self.refuses("no route", "'west'", "'east'", platform=document(zone("Full", west, east)))
        for routing in "Full", "Floyd":
            self.refuses("p.xml:5:", "no route", "'door'", platform=document(
                zone(routing, west, east, LINK, zone_route("west", "east", "door", "b"))))

    def test_no_route_across_a_zone(self):
        self.refuses("no route", "'in'", "'out'", platform=document(zone(
            "Floyd", zone("Full", host("a"), name="west"), zone("Full", host("b"), name="east"),
            zone("Full", '<router id="in"/><router id="out"/>', name="middle"), LINK,
            zone_route("west", "middle", "a", "in"), zone_route("middle", "east", "out", "b"))))

    def test_no_route_from_a_shared_host_to_itself(self):
        for routing in "None", "Dijkstra", "Cluster":
            self.refuses("p.xml:", "no route", platform=document(zone(routing, *map(host, "ab"))),
                         deployment=document(FOUNDER, actor(2, 1, 10, 100)))

    def test_what_dijkstra_would_hang_or_crash_on_and_floyd_runs(self):
        one_way = *map(host, "xacb"), LINK, route("a", "c"), route("c", "b"), route(
            "x", "b", ' symmetrical="NO"')
        crossing = (
            zone("Full", host("a"), name="west"), zone("Full", host("b"), name="east"),
            zone("Full", '<router id="i"/><router id="o"/>', LINK, route("i", "o"), name="middle"),
            zone_route("west", "middle", "a", "i"), zone_route("middle", "east", "o", "b"))
        for lines in one_way, crossing:
            self.refuses("p.xml:", "Floyd", platform=document(zone("Dijkstra", *lines)))
            result = self.simulate(*self.files(document(zone("Floyd", *lines))))
            self.assertEqual(result.summary["nodes"], 2)

    def test_gateways(self):
        for gateways, cause in [(("y0", "x0"), "swapped gateways"), (("x0", "x1"), "gateway 'x1'")]:
            self.refuses("p.xml:8:", cause, platform=document(
                zone("Full", cluster("x"), cluster("y"), LINK, zone_route("x", "y", *gateways))))

    def test_route_declared_twice(self):
        for routing in "Full", "Floyd", "Dijkstra":
            for second in route("a", "b"), route("b", "a"):
                self.refuses("p.xml:9:", "declared twice", "line 8", platform=document(
                    zone(routing, host("a"), host("b"), LINK, route("a", "b"), second)))

    def test_values(self):
        for old, new, line, cause in [
                ("1Gf", "1,5Gf", 5, "ambiguous"), ("1ms", "1,5ms", 7, "ambiguous"),
                ("1ms", "-1ms", 7, "negative"), ("1MBps", "1e999", 7, "overflows"),
                ("1MBps", "fast", 7, "non-numeric"), ("1ms", "nan", 7, "non-numeric"),
                ("1MBps", "1MB/s", 7, "unknown unit"), ("1MBps", "0", 7, "above zero"),
                ("Full", "RuleBased", 4, "unknown")]:
            with self.subTest(new):
                self.refuses(f"p.xml:{line}:", new.removesuffix("ms"), cause,
                             platform=PLATFORM.replace(old, new))

    def test_names(self):
        self.refuses("p.xml:8:", "unknown link 'k'",
                     platform=PLATFORM.replace('ctn id="l"', 'ctn id="k"'))
        self.refuses("p.xml:8:", "'c' is an unknown host",
                     platform=PLATFORM.replace('dst="b"', 'dst="c"'))
        self.refuses("p.xml:6:", "'a' is used twice", platform=PLATFORM.replace('id="b"', 'id="a"'))

    def test_what_only_simgrid_finds(self):
        self.refuses("p.xml", "l_UP", platform=PLATFORM.replace('ctn id="l"', 'ctn id="l_UP"'))
        self.refuses("p.xml:7:", "colour", platform=PLATFORM.replace("<link ", '<link colour="x" '))
        self.refuses("p.xml", "oordinates", platform=document(zone("Vivaldi", *map(host, "ab"))))

    @needs_data
    def test_routing_none(self):
        platform = DATA / "simgrid" / "small_platform_routing_none.xml"
        deployment = self.generate("deployment", "--nodes", 20, "--platform", platform)
        self.refused("run", platform, deployment, saying=[f"{platform}:5:", "no route"])


class Deployments(InputCase):
    def test_founders(self):
        self.refuses("d.xml:", "no founder", deployment=document(actor(2, 1, 10, 100)))
        self.refuses("d.xml:5:", "two founders", deployment=document(FOUNDER, actor(2, 100)))

    def test_second_node(self):
        for arguments, cause in [
                ((1, 1, 10, 100), "id 1 is used twice, first on line 4"),
                ((2, 9, 10, 100), "unknown contact 9"), ((2, 2, 10, 100), "cycle (2 -> 2)"),
                ((2, 1, 50, 20), "deadline 20 is before the start 50"),
                ((2, 1, 3, 4, 5), "wrong number of arguments: 5"),
                ((), "wrong number of arguments: 0"),
                ((-2, 1, 10, 100), "'-2' is negative"), ((2, 1, -10, 100), "'-10' is negative"),
                ((2**64, 1, 10, 100), f"'{2**64}' overflows"),
                ((2, 1, 10, "1e999"), "'1e999' overflows"), ((2, 1, "", 100), "non-numeric"),
                (("2a", 1, 10, 100), "'2a' is non-numeric"),
                ((2, 1, "nan", 100), "'nan' is non-numeric"),
                ((2, 1, "1,5", 100), "'1,5' is ambiguous")]:
            with self.subTest(arguments):
                self.refuses("d.xml:5:", cause, deployment=document(FOUNDER, actor(*arguments)))

    def test_cycle(self):
        self.refuses("d.xml:6:", "contacts in a cycle (3 -> 4 -> 3)", deployment=document(
            FOUNDER, actor(2, 3, 10, 100), actor(3, 4, 10, 100), actor(4, 3, 10, 100)))

    def test_what_would_be_ignored(self):
        for element, cause in [
                (actor(2, 1, 10, 100, more=' kill_time="50"'), "kill_time '50'"),
                (actor(2, 1, 10, 100).replace("actor", "acter"), "<acter> is unknown"),
                (actor(2, 1, 10, 100).replace('"node"', '"peer"'), "function 'peer'")]:
            self.refuses("d.xml:5:", cause, deployment=document(FOUNDER, element))

    def test_id_too_wide(self):
        self.refuses("d.xml:4:", "id 64 is too wide", "6 bits", options=(*CHORD, "--bits", 6),
                     deployment=document(actor(64, 100)))

    def test_early_departure_from_a_static_overlay(self):
        deployment = document(FOUNDER, actor(2, 1, 10, 50))
        for protocol in "tree", "graph":
            self.refuses("d.xml:5:", "early departure", options=("--protocol", protocol),
                         deployment=deployment)
        result = self.simulate("p.xml", "d.xml", "--protocol", "tree", "--until", 50)
        self.assertEqual(result.summary["nodes"], 2)

    @needs_data
    def test_the_thesis_file_with_other_functions(self):
        self.refused("run", DATA / "thesis" / "cluster_with_100_hosts.xml",
                     DATA / "thesis" / "deployment_file_100.xml",
                     saying=["deployment_file_100.xml:", "function 'p0'", "'node'"])


class Events(InputCase):
    def test_second_line(self):
        for line, cause in [
                ("20 1 shout", "unknown verb 'shout'"), ("20 9 leave", "unknown node 9"),
                ("1,5 1 leave", "'1,5' is ambiguous"), ("-1 1 leave", "negative"),
                ("soon 1 leave", "non-numeric"), ("20,1,leave", "wrong number of fields"),
                ("20 1 put 7", "wrong number of arguments"), ("20 1 get", "get KEY"),
                ("20 1 leave now", "wrong number of arguments"), ("20 1 get -7", "negative"),
                ("20 1 lookup 16777216", "too wide"), (f"20 1 get {2**64}", "overflows")]:
            with self.subTest(line):
                self.refuses("e.txt:2:", cause, options=CHORD, events=f"# first\r\n{line}")

    def test_whole_file(self):
        self.refuses("e.txt:1:", "dst lacks the verb 'lookup'", events="20 1 lookup 7")
        self.refuses("e.txt:", "XML", events=DEPLOYMENT)
        self.refuses("e.txt:", "empty", events="")


class Options(InputCase):
    def test_values(self):
        for options, cause in [
                (["--colour"], "unknown option --colour"), (["--seed=-1"], "negative"),
                (["--protocol", "pastry"], "'pastry' is unknown"), (["--until=1,5"], "ambiguous"),
                (["--message-size=0"], "out of range"), (["--out="], "empty"),
                (["--bounds=2,3"], "2,3"), (["extra"], "unexpected argument 'extra'"),
                (["--cfg=no/such:1"], "unknown --cfg key 'no/such'"),
                (["--cfg=network/latency_factor:1"], "write network/latency-factor"),
                (["--cfg=network/model"], "KEY:VALUE"), (["--cfg=network/model:Fast"], "Fast"),
                (["--cfg=network/latency-factor:abc"], "latency-factor:abc"),
                (["--log=root.thres:loud"], "loud")]:
            with self.subTest(options):
                self.refuses(cause, options=options)

    def test_result_folder_that_cannot_be_written(self):
        for out in "p.xml", "p.xml/out":
            self.refuses(out + ":", "result folder cannot be written", "Not a directory",
                         options=("--out", out))
