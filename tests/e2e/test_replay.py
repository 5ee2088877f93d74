"""The replay in real browsers, against the result files that it shows."""
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from browser import DOWN, ENTER, ESCAPE, LEFT, RIGHT, Chromium, Firefox
from harness import ROOT, Result
from sweeping import AWKWARD, SweepCase, platform_of

GRID = ROOT / "platforms" / "grid.xml"
EXAMPLES = ROOT / "deployments"
LOSSES = {"": "", "random": ", lost at random", "partition": ", lost at a partition",
          "dead_receiver": ", lost to a dead receiver"}
LOOK = """
const all = selector => [...document.querySelectorAll(selector)];
const text = selector => document.querySelector(selector).textContent;
const sides = ({x, y, width, height}) => [x, y, width, height];
const box = element => sides(element.getBoundingClientRect());
const look = () => ({
    clock: text('#clock'), news: text('#news'), subject: text('#subject'), note: text('#note'),
    menu: document.querySelector('#operation').value, play: text('#play'),
    labels: all('#flights text').map(label => [label.textContent, sides(label.getBBox())]),
    trail: all('#trail g').reduce((sum, group) => sum + Number(group.dataset.count), 0),
    nodes: Object.fromEntries(all('.node').map(node => [node.dataset.id, {
        classes: [...node.classList], box: box(node.querySelector('.body')),
        height: parseFloat(getComputedStyle(node).fontSize) * node.getScreenCTM().a,
    }])),
    groups: all('.group').map(box),
    links: (all('.links').map(path => path.getAttribute('d')).join('').match(/M/g) || []).length,
});
"""
WALK = LOOK + """
const scrub = document.querySelector('#scrub');
const steps = [look()];
while (Number(scrub.value) < Number(scrub.max)) {
    document.querySelector('#step').click();
    steps.push(look());
}
return steps;
"""
READ_LIST = """
const scroller = document.querySelector('#scroller');
const rows = [];
for (let top = 0; top < scroller.scrollHeight; top += scroller.clientHeight) {
    scroller.scrollTop = top;
    scroller.dispatchEvent(new Event('scroll'));
    document.querySelectorAll('#list tr').forEach(
        row => (rows[row.dataset.place] = [...row.cells].map(cell => cell.textContent)));
}
return rows;
"""


def time_of(seen):
    return float(seen["clock"].split()[0])


def step_of(seen):
    return int(re.search(r"step ([\d,]+)", seen["clock"])[1].replace(",", ""))


def label_of(message):
    return message["type"] + LOSSES[message["lost"]]


def holds(outer, inner):
    return all(outer[i] < inner[i] + inner[i + 2] / 2 < outer[i] + outer[i + 2] for i in (0, 1))


def overlap(first, second):
    """By more than the margins of a line of text."""
    return all(min(first[i] + first[i + 2], second[i] + second[i + 2])
               - max(first[i], second[i]) > 5 for i in (0, 1))


def groups_drawn(seen):
    return Counter(frozenset(node for node, look in seen["nodes"].items()
                             if holds(box, look["box"])) for box in seen["groups"])


def groups_of(shape):
    groups, open_groups = Counter(), []
    for token in re.findall(r"[][]|\d+", shape):
        if token == "[":
            open_groups.append(set())
        elif token == "]":
            groups[frozenset(open_groups.pop())] += 1
        else:
            for group in open_groups:
                group.add(token)
    return groups


def nodes_that_are(seen, state):
    return {node for node, look in seen["nodes"].items() if state in look["classes"]}


class InChromium(SweepCase):
    kind = Chromium
    runs = {}  # Both browsers look at the same ones.
    folder = tempfile.TemporaryDirectory(prefix="ringtree-test-")

    @classmethod
    def setUpClass(cls):
        cls.browser = cls.kind(Path(cls.folder.name) / cls.kind.__name__)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.browser.resize(1300, 900)

    def traced(self, name, platform, deployment, *options, events=None, status=0):
        """A platform or a deployment may be a list of options for its generator."""
        if name not in self.runs:
            inputs = [self.generate(what, *given) if isinstance(given, list) else given
                      for what, given in (("platform", platform), ("deployment", deployment))]
            if events is not None:
                options += "--events", (self.write("events", events) if isinstance(events, str)
                                        else self.generate("events", inputs[1], *events))
            self.runs[name] = self.simulate(*inputs, *options, "--trace", status=status,
                                            out=Path(self.folder.name) / name)
        return self.runs[name]

    def demo(self):
        return self.traced("demo", GRID, EXAMPLES / "dst.xml", "--repair", 30,
                           events=(EXAMPLES / "dst.events").read_text())

    def thousand(self):
        return self.traced(
            "thousand", ["--hosts", 1000], ["--nodes", 1000, "--founders", 1000, "--deadline", 60],
            "--protocol", "chord", "--loss", .05, "--network", "delay", "--settle", 0, status=1,
            events=["--start", 20, "--lookups", 20, "--partition", .3, "--partition-time", 25,
                    "--partition-length", 25])

    def show(self, result, fragment="", *options):
        """Opens a copy of the page, away from its folder."""
        page = Path(self.folder.name) / "-".join(map(str, [result.folder.name, *options, ".html"]))
        if not page.exists():
            self.ringtree("report", result.folder, *options)
            shutil.copy(result.folder / "replay.html", page)
        self.browser.open(page, fragment)
        return page

    def look(self):
        return self.browser.run(LOOK + "return look();")

    def text(self, selector):
        return self.browser.run("return [...document.querySelectorAll(arguments[0])]"
                                ".map(one => one.textContent).join('\\n');", selector)

    def choose(self, key):
        self.browser.run("const menu = document.querySelector('#operation'); menu.focus();"
                         "menu.value = arguments[0]; menu.dispatchEvent(new Event('change'));", key)

    def assert_plays(self, result, row):
        """Each step names just the messages under way, legibly. Returns the steps."""
        messages = [one for one in result.rows("trace.csv") if one["operation"] == str(row)]
        instants = sorted({one[end] for one in messages for end in ("sent", "received")} - {""},
                          key=float)
        steps = self.browser.run(WALK)
        shown = Counter()
        for seen in steps:
            shown.update(label for label, _ in seen["labels"])
            for i, (_, box) in enumerate(seen["labels"]):
                self.assertFalse(any(overlap(box, other) for _, other in seen["labels"][:i]), seen)
        for instant in instants:
            flying = Counter(label_of(one) for one in messages if one["sent"] == instant
                             or float(one["sent"]) < float(instant) < float(one["received"] or 0))
            self.assertIn(flying, [Counter(label for label, _ in seen["labels"]) for seen in steps
                                   if abs(time_of(seen) - float(instant)) < 1e-6], instant)
        self.assertEqual(set(shown), set(map(label_of, messages)))
        self.assertEqual(steps[-1]["trail"], len({(one["from"], one["to"], one["lost"])
                                                  for one in messages}))
        return steps

    def test_each_message_of_the_demo_s_transfer_and_repair_is_seen(self):
        result = self.demo()
        for row, operation in enumerate(result.rows("operations.csv"), 1):
            if operation["transfers"] == "1" or operation["kind"] == "crash":
                self.show(result, f"#show={row}")
                self.assertIn(f"Operation {row} (", self.assert_plays(result, row)[-1]["news"])

    def test_a_lookup_of_a_large_ring_plays_whole_and_ends_on_its_answer(self):
        result = self.thousand()
        lookup = max((row for row in result.operations("lookup") if row["status"] == "ok"),
                     key=lambda row: int(row["messages"]))
        self.show(result, "", "--operation", lookup["operation"])
        last = self.assert_plays(result, lookup["operation"])[-1]
        self.assertIn(f"node {lookup['result']} as the owner", last["news"])
        self.assertEqual(nodes_that_are(last, "answer"), {lookup["result"]})
        self.assertEqual(set(last["nodes"]), {lookup["result"]} | {
            one[end] for one in result.rows("trace.csv") for end in ("from", "to")
            if one["operation"] == lookup["operation"]})
        self.assertGreaterEqual(min(node["height"] for node in last["nodes"].values()), 10)

    def test_a_window_opens_on_all_its_messages_and_counts_their_losses(self):
        result = self.thousand()
        self.show(result, "", "--from", 25)
        seen = self.look()
        until = float(re.search(r" s to ([\d.]+) s", self.text("#extent"))[1])
        count = int(re.match(r"[\d,]+", seen["note"])[0].replace(",", ""))
        later = sorted((one for one in result.rows("trace.csv") if float(one["sent"]) >= 25),
                       key=lambda one: float(one["sent"]))
        self.assertEqual(seen["menu"], "all")
        self.assertAlmostEqual(float(later[count - 1]["sent"]), until, 5)
        self.assertLess(float(later[count - 1]["sent"]), float(later[count]["sent"]))
        for loss, lost in Counter(one["lost"] for one in later[:count] if one["lost"]).items():
            self.assertIn(f", {lost:,} {LOSSES[loss][2:]} ", seen["note"])
        self.assertIn("is cut off", seen["news"])

    def test_an_instant_too_large_for_the_page_is_sampled_evenly(self):
        result = self.traced("burst", ["--hosts", 50], ["--nodes", 50, "--founders", 50],
                             "--protocol", "chord", "--stabilize", 0, "--loss", .14, "--network",
                             "delay", "--settle", 0, "--until", 10.0001, status=1,
                             events="".join(f"10 {{}} lookup {7919 * i % 2**24}\n"
                                            for i in range(24000)).replace("{}", self.first_id()))
        self.show(result, "", "--from", 10)
        self.assertIn("one in 2 ", self.text("#extent"))
        self.assertAlmostEqual(int(re.search(r"lost at random \((\d+)%", self.look()["note"])[1]),
                               14, delta=1)

    def first_id(self):
        return re.search(r'value="(\d+)"', self.generate("deployment", "--nodes", 50, "--founders",
                                                         50).read_text())[1]

    def test_zoom_pan_and_search_reach_any_node_and_links_stay_few(self):
        result = self.traced("kademlia", ["--hosts", 300], ["--nodes", 300, "--founders", 300],
                             "--protocol", "kademlia", "--network", "delay",
                             events=["--lookups", 3, "--start", 900])
        self.show(result, "#show=all")
        self.assertLessEqual(self.look()["links"], 400)
        row = result.rows("links.csv")[123]
        node = f'.node[data-id="{row["node"]}"]'
        self.browser.click("#search")
        self.browser.press(row["node"] + ENTER)
        seen = self.look()
        self.assertIn(f"Node {row['node']} on ", seen["subject"])
        self.assertEqual(seen["links"], len(row["neighbours"].split()))
        self.assertGreaterEqual(min(look["height"] for look in seen["nodes"].values()), 10)
        self.browser.scroll(f"{node} .body", -900)
        self.browser.wait_for("return document.querySelector('.ring').r.baseVal.value > 600;")
        x, y = self.browser.centre(f"{node} .body")
        self.browser.drag("#stage", 30, -20)
        self.assertEqual(self.browser.centre(f"{node} .body"), [x + 30, y - 20])
        self.browser.click("#fit")
        self.assertEqual(self.look()["nodes"], seen["nodes"])
        self.browser.click("#search")
        self.browser.press("x" + ENTER)
        self.assertIn("No node of this page", self.look()["news"])

    def test_faults_have_steps_and_losses_their_causes_on_every_overlay(self):
        events = ("40 3 crash\n50 4 disconnect east\n50 5 disconnect east\n50 6 disconnect\n"
                  "51 0 broadcast\n52 4 broadcast\n53 1 broadcast\n60 4 reconnect\n"
                  "60 5 reconnect\n60 6 reconnect\n900 7 crash\n")
        nodes = ["--nodes", 9, "--sequential", "--interval", 1, "--deadline", 901]
        self.ringtree("new", "mine")
        subprocess.run(["make", "-sC", self.scratch / "mine"], check=True)
        causes = set()
        for protocol, status, *options in [("chord", 0), ("kademlia", 0), ("graph", 1),
                                           ("gossipsub", 0, "--peers", 2, "--mesh", 2),
                                           ("dst", 0, "--repair", 30),
                                           ("mine", 0, "--plugin", "mine/mine.so")]:
            result = self.traced(protocol + "-faults", ["--hosts", 9], nodes,
                                 "--protocol", protocol,
                                 "--loss", .03 * (protocol == "chord"), *options, events=events,
                                 status=status)
            self.show(result, "#time=40")
            seen = self.look()
            self.assertEqual((time_of(seen), nodes_that_are(seen, "crashed")), (40, {"3"}))
            self.assertIn("Node 3 crashes", seen["news"])
            self.assertRegex(self.text("#operation option"),
                             r"\d+: (repair of a )?crash, of node 7")
            self.show(result, "#show=all&time=51")
            self.assertEqual(nodes_that_are(self.look(), "cut"), {"4", "5", "6"})
            colours = self.browser.run(
                "return ['4', '5', '6', '0'].map(id => getComputedStyle("
                "document.querySelector(`[data-id='${id}'] .body`)).stroke);")
            self.assertEqual([colours.index(colour) for colour in colours], [0, 0, 2, 3])
            self.assertIn("on side “east”", self.text("#legend"))
            listed = Counter(row[3] for row in self.browser.run(READ_LIST))
            self.assertEqual(listed, Counter(map(label_of, result.rows("trace.csv"))))
            causes |= {one["lost"] for one in result.rows("trace.csv")}
            self.show(result, "#time=900")
            seen = self.look()
            self.assertEqual((nodes_that_are(seen, "cut"), time_of(seen)), (set(), 900))
            self.assertIn("7", nodes_that_are(seen, "crashed"))
        self.assertEqual(causes, set(LOSSES))

    def test_groups_are_those_that_the_run_had(self):
        result = self.traced("leavers", GRID, EXAMPLES / "dst.xml", "--repair", 30,
                             events="450 17 crash\n455 10 leave\n460 18 leave\n")
        for row in result.operations("leave"):
            for time, is_in_group in (float(row["start"]), True), (float(row["end"]), False):
                self.show(result, f"#show=all&time={time:.9f}")
                self.assertEqual(any(row["node"] in group for group in groups_drawn(self.look())),
                                 is_in_group, row)
        self.show(result, "#show=all&time=1e9")
        self.assertEqual(groups_drawn(self.look()), groups_of(result.text("shape.txt")))

    def test_a_late_crash_leaves_the_earlier_trees_as_they_were(self):
        result = self.traced("late", GRID, EXAMPLES / "dst.xml", events="900 17 crash\n", status=1)
        for until in 35, 125, 890:
            shorter = self.traced(f"until-{until}", GRID, EXAMPLES / "dst.xml", "--until", until)
            self.show(result, f"#time={shorter.summary['simulated_seconds'] + 1e-6}")
            self.assertEqual(groups_drawn(self.look()), groups_of(shorter.text("shape.txt")))

    def test_a_rejoined_node_stands_in_one_group(self):
        result = self.traced("rejoin", GRID, EXAMPLES / "dst.xml", "--repair", 30,
                             events="450 17 crash\n451 17 rejoin\n600 5 disconnect\n"
                                    "800 5 reconnect\n")
        self.show(result, "#show=all&time=1e9")
        self.assertEqual(groups_drawn(self.look()), groups_of(result.text("shape.txt")))

    def test_a_founder_whose_rejoin_fails_stays_a_member(self):
        result = self.traced("founder", GRID, EXAMPLES / "chord.xml", "--protocol", "chord",
                             "--bits", 8, events="50 52 rejoin\n")
        older = Result(shutil.copytree(result.folder, self.scratch / "older"), "")
        (older.folder / "trace-members.csv").unlink()
        for folder in result, older:
            for time in 0, 50, 100:
                self.show(folder, f"#show=all&time={time}")
                self.assertIn("52", nodes_that_are(self.look(), "member"))

    def test_the_folders_of_earlier_releases_play(self):
        for trace in (ROOT / "tests" / "fixtures").glob("release-*/*/trace.csv"):
            name = f"{trace.parent.parent.name}-{trace.parent.name}"
            result = Result(shutil.copytree(trace.parent, self.scratch / name), "")
            self.show(result, "#show=all&time=1e9")
            self.assertEqual(len(self.browser.run(READ_LIST)), result.summary["messages"])
            if result.summary["protocol"] == "dst":
                self.assertEqual(groups_drawn(self.look()), groups_of(result.text("shape.txt")))

    def test_a_node_lists_all_its_messages_and_can_be_deselected(self):
        result = self.demo()
        self.show(result, "#time=100")
        self.browser.click('.node[data-id="1"]')
        [counts] = [row for row in result.rows("nodes.csv") if row["node"] == "1"]
        self.assertIn(f"sent {counts['sent']} messages and received {counts['received']}. Click",
                      self.look()["note"])
        self.assertCountEqual(
            [row[1:4] + row[4].split()[:1] for row in self.browser.run(READ_LIST)],
            [[one["from"], one["to"], label_of(one), one["operation"] or "maintenance"]
             for one in result.rows("trace.csv") if "1" in (one["from"], one["to"])])
        for heading in "#subject", "th":
            self.assertTrue(self.browser.run(
                "return !!document.elementFromPoint(...arguments[1]).closest(arguments[0]);",
                heading, self.browser.centre(heading)))
        sent = float(self.text("#list tr:last-child td:first-child"))
        self.browser.click("#list tr:last-child td")
        self.assertEqual(time_of(self.look()), sent)
        leaver = result.operations("leave")[0]["node"]
        for deselect in lambda: self.browser.click("#deselect"), lambda: self.browser.press(ESCAPE):
            self.show(result, f"#time=1e9&node={leaver}")
            self.assertIn("no member", self.look()["subject"])
            deselect()
            self.assertIn("Under way", self.look()["subject"])

    def test_keys_do_the_same_after_any_control(self):
        self.show(self.demo(), "#show=operations")
        self.browser.run("document.querySelector('#operation').focus();")
        self.browser.press(DOWN * 4)
        chosen = self.look()["menu"]
        self.assertNotEqual(chosen, "operations")
        self.browser.press(RIGHT + RIGHT + LEFT)
        self.assertEqual([self.look()["menu"], step_of(self.look())], [chosen, 1])
        self.choose("all")
        before = step_of(self.look())
        self.browser.click("#step")
        self.browser.press(" ")
        self.assertEqual(self.look()["play"], "Pause")
        self.browser.wait_for(f"return document.querySelector('#scrub').value > {before + 1.2};")
        self.browser.press(" ")
        self.assertEqual(self.look()["play"], "Play")

    def test_the_address_holds_the_moment(self):
        page = self.show(self.demo(), "#show=27")
        self.browser.press(RIGHT * 9)
        self.browser.click('.node[data-id="1"]')
        first = self.look()
        self.choose("all")
        self.assertEqual(time_of(self.look()), time_of(first))
        second = self.look()
        self.browser.send("Back")
        self.assertEqual(self.look(), first)
        link = self.browser.run("return location.hash;")
        self.browser.send("Forward")
        self.assertEqual(self.look(), second)
        self.browser.send("Navigate", url="about:blank")
        self.browser.send("Back")
        self.assertEqual(self.look(), second)
        self.browser.open(page, link)
        self.assertEqual(self.look(), first)
        self.browser.open(page, "#show=<b>&time=x&node=-1")
        self.assertEqual([self.look()["menu"], step_of(self.look())], ["operations", 0])

    def test_the_picture_stays_in_sight_on_a_phone(self):
        self.browser.resize(390, 800)
        self.show(self.demo(), "#node=1&time=100")
        self.browser.click("#play")
        self.browser.run("for (let i = 0; i < 200; i++) document.querySelector('#step').click();")
        top, bottom, height, excess = self.browser.run(
            "const {top, bottom} = document.querySelector('#stage').getBoundingClientRect();"
            "return [top, bottom, innerHeight, document.body.scrollWidth - innerWidth];")
        self.assertTrue(0 < top < bottom - 200 and bottom < height and excess <= 0, (top, bottom))

    def test_users_text_stays_text_and_nothing_is_fetched(self):
        name = f"</script>{AWKWARD}"
        platform = self.write("platform.xml", platform_of(name, name + "2"))
        result = self.traced("awkward", platform,
                             ["--nodes", 9, "--sequential", "--platform", platform],
                             events=f"200 3 search {name[:-2]}!\n300 3 disconnect <b>\n")
        self.show(result, "#node=3&time=300")
        self.assertIn(f"search, by node 3, for {name[:30]}", self.text("#operation option"))
        self.assertIn(name, self.look()["subject"])
        self.assertIn("“<b>”", self.look()["news"])
        self.assertEqual(self.browser.run("return document.querySelectorAll('b').length + "
                                          "performance.getEntriesByType('resource').length;"), 0)

    def test_a_page_for_an_operation_of_ten_thousand_nodes_is_small(self):
        result = self.traced("large", ["--hosts", 10000], ["--nodes", 10000, "--founders", 10000],
                             "--protocol", "chord", "--stabilize", 0, "--network", "delay",
                             "--broadcast", "acknowledged", events=["--broadcasts", 2])
        broadcast = result.operations("broadcast")[1]
        page = self.show(result, "#time=1e9", "--operation", broadcast["operation"])
        self.assertLess(page.stat().st_size, 5e6)
        self.assertIn(f"{int(broadcast['messages']):,} messages in all", self.look()["note"])


class InFirefox(InChromium):
    kind = Firefox


def tearDownModule():
    InChromium.folder.cleanup()
