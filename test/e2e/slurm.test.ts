import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { lopsided } from "../study/problems.js";
import { GROWING, resultStamps, UNIFORM } from "../sweep/problems.js";
import { workspace } from "./command.js";
import { slurm, useCluster } from "./slurm-cluster.js";
import { expectSingleSolves, stall, summaryRows, until } from "./sweeps.js";

useCluster({ maxArraySize: 3 });

const AWKWARD = `it's "a" $(touch ran) \`touch ran\` #1 é 5%j`;

test("a sweep whose tasks are cancelled and requeued is finished by running it again", async () => {
  const space = workspace();
  const { fgle, path, write } = space;
  const [problem, out] = [lopsided({ tolerance: 1e-4 }), AWKWARD];
  const vary = ["--vary", "equation.orders=[1.2,1.9],[1.5,1.5]", "--vary", "equation.gamma=0:0.5:1.5"];
  const local = ["sweep", write(`${AWKWARD}.json`, problem), ...vary, "--out", out];
  const command = [...local, "--slurm", "--partition", "long", "--time", "17", "--mem", "900M"];

  // With three tasks at most, task 0 has the cases 1, 4 and 7, and task 1 has 2, 5 and 8.
  expect(fgle(...command, "--print-script").stdout).toContain("#SBATCH --array=0-2\n");
  expect(slurm("squeue", "--noheader")).toBe("");
  const stalls = [4, 5].map((number) => stall(path(out), number));
  const submitted = fgle(...command);
  expect(submitted).toMatchObject({ status: 0, stderr: expect.stringContaining("8 cases in 3 tasks") });
  const job = submitted.stdout.trim();
  await Promise.all(stalls.map(({ reached }) => reached()));
  expect(slurm("squeue", "--noheader", `--jobs=${job}_0`, "--format=%P %l %m %T")).toBe("long 17:00 900M RUNNING");

  expect(fgle(...command)).toMatchObject({ status: 0, stdout: `${job}\n` });
  expect(fgle(...local)).toMatchObject({ status: 2, stderr: expect.stringContaining(`scancel ${job}`) });
  expect(fgle(...command, "--status")).toMatchObject({ status: 1, stdout: expect.stringMatching(/[23] running/) });

  const finished = resultStamps(path(out));
  expect(Object.keys(finished)).toEqual(expect.arrayContaining(["000001.npz", "000002.npz"]));
  slurm("scancel", `${job}_0`);
  slurm("scontrol", "requeue", `${job}_1`);
  await until(() => slurm("squeue", "--noheader", `--jobs=${job}`, "--format=%T") === "PENDING");
  stalls.forEach(({ remove }) => remove());
  // Slurm holds a requeued job back for two minutes. In the second that it stopped, its credential is still revoked.
  slurm("scontrol", "update", `JobId=${job}_1`, "StartTime=now+2");

  const waited = fgle("sweep", "--out", out, "--status", "--wait", "--json");
  expect(waited.status).toBe(1);
  expect(JSON.parse(waited.stdout)).toMatchObject({
    counts: { ok: 6, missing: 2 },
    slurm: { job, tasks: { cancelled: 1, completed: 2 } },
  });
  expect(summaryRows(space, out).flatMap((row) => (row.status === "missing" ? row.case : []))).toEqual(["4", "7"]);

  expect(fgle(...command, "--wait")).toMatchObject({ status: 0, stderr: expect.stringContaining("2 cases in 1 task") });
  expect(resultStamps(path(out))).toMatchObject(finished);
  expect(expectSingleSolves(space, problem, out)).toHaveLength(8);
  expect(readFileSync(path(`${out}/slurm/${job}_1.log`), "utf8").match(/^case \d/gm)).toEqual(
    [2, 5, 8].map((number) => `case ${number}`),
  );
  expect(readdirSync(path(`${out}/cases`))).toHaveLength(16);
  expect(readdirSync(space.folder, { recursive: true }).filter((name) => /(^|\/)ran$/.test(name))).toEqual([]);
});

test("the printed script can be submitted by hand, and its last task writes the summary", async () => {
  const space = workspace();
  const { fgle, path, write } = space;
  const out = `${AWKWARD} \\ end`;
  const flags = ["--vary=equation.kappa=-1:2", "--out", out, "--jobs=2", `--sbatch=--comment=${out}`];
  const script = fgle("sweep", write("p.json", UNIFORM), ...flags, "--format=svg", "--print-script").stdout;
  const job = slurm("sbatch", "--parsable", write("job.sh", script));
  await until(() => slurm("squeue", "--noheader") === "");

  const tasks = slurm("squeue", "--noheader", "--states=all", `--jobs=${job}`, "--sort=i", "--format=%K %C %T %k");
  expect(tasks.split("\n")).toEqual([`0 2 FAILED ${out}`, `1 2 COMPLETED ${out}`]);
  expect(summaryRows(space, out).map(({ status }) => status)).toEqual(["blow-up", "ok", "ok", "ok"]);
  expect(existsSync(path(`${out}/norm.svg`))).toBe(true);
  expect(readFileSync(path(`${out}/slurm/tasks.log`), "utf8").match(/^case \d/gm)).toHaveLength(4);
  const again = fgle("sweep", "--out", out, "--slurm");
  expect(again).toMatchObject({ status: 3, stderr: expect.not.stringContaining("Submitted") });
});

test("tasks vary a formula on one axis, and the last one plots an observed value", async () => {
  const space = workspace();
  const flags = ["--vary=equation.potential=max(0, 0),i * min(1, 2)", "--plot=status", "--out=out", "--slurm"];
  expect(space.fgle("sweep", space.write("p.json", GROWING), ...flags).status).toBe(0);
  await until(() => slurm("squeue", "--noheader") === "");
  // The imaginary part of a potential is gain, so |u| ends at e² or e³ on a domain of length 2.
  expect(summaryRows(space, "out").map((row) => Number(row.observe_status))).toEqual(
    [2, 3].map((gain) => expect.closeTo(2 * Math.exp(gain), 6)),
  );
  expect(existsSync(space.path("out/observe_status.png"))).toBe(true);
});

test("a job that cannot start says why and how to end it, and the warning of sbatch is shown", async () => {
  const { fgle, write } = workspace();
  const flags = ["--out=out", "--slurm", "--partition=short", "--time=6", "--sbatch=--nodes=2"];
  const submitted = fgle("sweep", write("p.json", UNIFORM), ...flags);
  expect(submitted.stderr).toMatch(/^warning: sbatch: warning: /im);
  const job = submitted.stdout.trim();
  await until(() => slurm("squeue", "--noheader", `--jobs=${job}`, "--format=%r") === "PartitionTimeLimit");
  expect(fgle("sweep", "--out=out", "--status").stderr).toMatch(
    new RegExp(`pending: PartitionTimeLimit.* Run scancel ${job}, and submit again with a shorter --time`),
  );
  slurm("scancel", job);
  expect(fgle("sweep", "--out=out", "--slurm", "--time=5", "--wait").status).toBe(0);
});

test("when Slurm refuses a sweep or cannot be asked, the sweep can still run here", () => {
  const { fgle, write } = workspace();
  const command = ["sweep", write("p.json", UNIFORM), "--out=out"];
  expect(fgle(...command, "--slurm", "--partition=none")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/sbatch failed: .*invalid partition/),
  });
  const working = process.env.SLURM_CONF;
  onTestFinished(() => void vi.stubEnv("SLURM_CONF", working));
  vi.stubEnv("SLURM_CONF", write("broken.conf", "Nonsense=1\n"));
  expect(fgle(...command)).toMatchObject({ status: 0, stderr: expect.stringContaining("not known whether Slurm") });
});
