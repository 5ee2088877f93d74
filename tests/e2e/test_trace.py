"""--trace, read back by pj_dump."""
import subprocess
from collections import Counter

from harness import Case, need
from sweeping import AWKWARD, platform_of


class TraceTest(Case):
    def dump(self, result):
        """pj_dump's lines, by their first field."""
        done = subprocess.run([need("pj_dump"), "--float-precision=9",
                               result.folder / "trace.paje"],
                              capture_output=True, encoding="utf-8", check=True)
        lines = {"Link": [], "Event": [], "State": [], "Container": []}
        for line in done.stdout.splitlines():
            fields = line.split(", ")
            lines[fields[0]].append(fields)
        return lines

    def test_late_joins_departures_crashes_and_lost_messages(self):
        platform = self.generate("platform", "--hosts", 30)
        deployment = self.generate("deployment", "--nodes", 30, "--founders", 10, "--leave", 0.2,
                                   "--deadline", 500)
        events = self.generate("events", deployment, "--crashes", 3, "--lookups", 50)
        result = self.simulate(platform, deployment, "--protocol", "chord", "--events", events,
                               "--trace")
        messages = result.rows("trace.csv")
        lost = [row for row in messages if not row["received"]]
        self.assertEqual(len(messages), result.summary["messages"])
        self.assertTrue(lost)

        lines = self.dump(result)
        self.assertCountEqual(
            [(line[3], line[4], line[7].split()[0], line[8].split()[0], line[6])
             for line in lines["Link"]],
            [(row["sent"], row["received"], row["from"], row["to"], row["type"])
             for row in messages if row["received"]])
        self.assertCountEqual([(line[3], line[4]) for line in lines["Event"] if line[2] == "Lost"],
                              [(row["sent"], row["type"]) for row in lost])
        self.assertEqual(Counter(line[7] for line in lines["State"]),
                         {"member": 30, "left": 6, "crashed": 3})

    def test_each_message_names_the_row_of_its_operation(self):
        platform = self.generate("platform", "--hosts", 40)
        deployment = self.generate("deployment", "--nodes", 40, "--interval", 0,
                                   "--burst-leaves", 9)
        for protocol in "dst", "chord":
            result = self.simulate(platform, deployment, "--protocol", protocol, "--trace")
            named = Counter(row["operation"] for row in result.rows("trace.csv"))
            self.assertEqual(named.pop("", 0) > 0, protocol == "chord")
            self.assertEqual(named, Counter({str(number): int(row["messages"]) for number, row
                                             in enumerate(result.rows("operations.csv"), 1)}))

    def test_a_node_that_crashes_rejoins_and_is_cut_off(self):
        deployment = self.generate("deployment", "--nodes", 6, "--founders", 6, "--sequential")
        events = self.write("events", "10 2 crash\n200 2 rejoin\n300 3 disconnect\n"
                                      "301 3 reconnect\n")
        result = self.simulate(self.generate("platform"), deployment, "--protocol", "chord",
                               "--events", events, "--trace")
        lines = self.dump(result)
        self.assertEqual([line[7] for line in lines["State"] if line[1].startswith("2 ")],
                         ["member", "crashed", "member"])
        self.assertLessEqual({"disconnect", "reconnect"}, {line[-1] for line in lines["Event"]})
        self.ringtree("report", result.folder)
        self.assertIn("healing", result.text("report.html"))

    def test_names_stay_text(self):
        platform = self.write("platform.xml", platform_of(AWKWARD, "# b"))
        deployment = self.generate("deployment", "--nodes", 2, "--sequential", "--platform",
                                   platform)
        events = self.write("events", f"20 0 search {AWKWARD[:-2]}\n21 0 search {'é' * 9000}\n")
        lines = self.dump(self.simulate(platform, deployment, "--events", events, "--trace"))
        shown = AWKWARD.replace('"', "'")
        self.assertLessEqual({f"0 on {shown}", "1 on # b"},
                             {line[-1] for line in lines["Container"]})
        self.assertLessEqual({f"search {shown[:-2]}", f"search {'é' * 100}..."},
                             {line[-1] for line in lines["Event"]})
