// What a cluster may say, played by stand-ins. slurm.test.ts has a real one.
import { existsSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { standIns } from "../slurm/stand-ins.js";
import { UNIFORM } from "../sweep/problems.js";
import { workspace } from "./command.js";

function setUp() {
  const space = workspace();
  space.write("p.json", UNIFORM);
  const submit = (...flags) => space.fgle("sweep", "p.json", "--vary=parameters.a=1,2", "--out=a", "--slurm", ...flags);
  return { ...space, ...standIns(), submit, again: (...flags) => space.fgle("sweep", "--out=a", ...flags) };
}

test("the cluster that took the job is asked about it, whatever the environment says later", () => {
  const { submit, again, answer, calls } = setUp();
  vi.stubEnv("SBATCH_CLUSTERS", "east,west");
  answer("sbatch", "echo '7;west'");
  expect(submit()).toMatchObject({ stdout: "7\n", stderr: expect.stringContaining("scancel --clusters=west 7") });
  expect(calls("scontrol").sort()).toEqual(["--clusters=east show config", "--clusters=west show config"]);
  expect(calls("sbatch")).toEqual([expect.stringContaining("--clusters=east,west")]);

  vi.stubEnv("SBATCH_CLUSTERS", undefined);
  vi.stubEnv("SLURM_CLUSTERS", "north");
  const listing = "CLUSTER: west\\n7 PENDING 30:00 2G ReqNodeNotAvail, Reserved for maintenance\\n";
  answer("squeue", `case "$* $SLURM_CLUSTERS" in *"--clusters=west ") printf '${listing}';; esac`);
  const { stdout, stderr } = again("--status", "--json");
  const reason = "ReqNodeNotAvail, Reserved for maintenance";
  expect(JSON.parse(stdout).slurm).toEqual({ job: "7", tasks: { pending: 1 }, reasons: [reason] });
  expect(stderr).toContain(`${reason}. To stop the job, run scancel --clusters=west 7.`);
});

test.each([
  ["TIMEOUT", "*** JOB 8 ON n1 CANCELLED AT 2025-01-01T00:30:00 DUE TO TIME LIMIT ***", "time", "30:00", "--time=30"],
  ["OUT_OF_MEMORY", "Detected 1 oom_kill event in StepId=8.batch.", "memory", "2G", "--mem=2G"],
])("after %s the limit is named, even once squeue has forgotten it", (state, logged, what, limit, option) => {
  const { submit, again, answer, write } = setUp();
  submit("--time=30", "--mem=2G");
  answer("squeue", `echo 7 ${state} 30:00 2G None; echo 7 COMPLETED 30:00 2G None`);
  const advice = `Run fgle sweep --out=a --slurm with a larger ${option.split("=")[0]}.`;
  expect(again("--status").stderr).toContain(`1 task ran out of ${what}, at the limit of ${limit}. ${advice}`);
  answer("squeue", "");
  write("a/slurm/7_0.log", `slurmstepd: error: ${logged}\n`);
  expect(again("--status").stderr).toContain(`1 task ran out of ${what}, at the limit of ${option}. ${advice}`);
  expect(again("--slurm").stderr).toContain(`Last time, 1 task ran out of ${what}`);
  write("a/slurm/10_0.log", "");
  expect(again("--status").stderr).not.toContain("ran out");
});

test("a submission keeps the options of the last one that Slurm took", () => {
  const { submit, again, answer, calls } = setUp();
  submit("--time=30", "--mem=2G", "--jobs=2", "--sbatch=--account=lab", "--sbatch=--qos=low");
  answer("sbatch", "exit 1");
  expect(again("--slurm", "--partition=none").status).toBe(1);
  answer("sbatch", "echo 8");
  const { stderr } = again("--slurm", "--time=90", "--sbatch=--qos=");
  expect(stderr).toContain("Kept from the last submission: --mem=2G --account=lab --jobs=2\n");
  expect(calls("sbatch").at(-1)).toMatch(/ --cpus-per-task=2 --mem=2G --account=lab --time=90$/);
});

test("cases that cannot fit in --mem are refused, and those that may not fit together get a warning", () => {
  const { submit, calls, path } = setUp();
  // A snapshot of 256 × 256 points takes 1 MiB, and 33 of them are in memory at a time.
  const large = ["--set=grid.intervals=256", "--set=time.steps=99", "--set=time.snapshots=99"];
  expect(submit(...large, "--mem=32")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/In case 1 .* need 33 MiB of memory, but --mem=32 gives a task 32 MiB/),
  });
  expect([calls("sbatch"), existsSync(path("a"))]).toEqual([[], false]);
  expect(submit(...large, "--mem=100", "--jobs=2")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/2 cases at once may need .* Lower --jobs/),
  });
});
