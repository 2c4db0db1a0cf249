import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";

export async function until(condition) {
  for (const deadline = Date.now() + 60_000; !condition(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`This never came true: ${condition}`);
  }
}

/**
 * Makes a case hang while its result is half written, however fast the machine is: its record is a pipe that nobody
 * reads. The sweep's folder must be there.
 */
export function stall(folder, number) {
  const [cases, name] = [join(folder, "cases"), String(number).padStart(6, "0")];
  execFileSync("mkfifo", [join(cases, `${name}.json`)]);
  return {
    reached: () => until(() => readdirSync(cases).some((file) => file.startsWith(`.${name}.`))),
    remove: () => rmSync(join(cases, `${name}.json`)),
  };
}

/** The rows of a sweep's summary, as Python reads them. */
export function summaryRows({ python }, out) {
  const file = `open(${JSON.stringify(join(out, "summary.csv"))}, newline="", encoding="utf8")`;
  return JSON.parse(python(`import csv, json; print(json.dumps(list(csv.DictReader(${file}, strict=True))))`));
}

/** Each row's file has the bytes that `fgle solve` writes, given the row's values. */
export function expectSingleSolves(space, problem, out) {
  const rows = summaryRows(space, out);
  const keys = Object.keys(rows[0]).slice(1, Object.keys(rows[0]).indexOf("status"));
  for (const row of rows) {
    const { norm, rank } = space.solve(problem, "--out=single.npz", ...keys.map((key) => `--set=${key}=${row[key]}`));
    expect(row).toMatchObject({ status: "ok", norm: String(norm), rank: String(rank) });
    const [swept, single] = [join(out, row.file), "single.npz"].map((name) => readFileSync(space.path(name)));
    expect(swept.equals(single), row.file).toBe(true);
  }
  return rows;
}
