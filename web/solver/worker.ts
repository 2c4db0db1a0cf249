import type { Fault, Reply, Request } from "./messages.js";
import { Run } from "./run.js";

let run = new Run();

async function answer(request: Request): Promise<Reply> {
  if ("advance" in request) return { frame: await run.advance(request.advance) };
  if ("save" in request) return { file: await run.save() };
  run.dispose();
  run = new Run();
  return { frame: await run.start(request.start) };
}

onmessage = async ({ data }: MessageEvent<Request>) => {
  postMessage(await answer(data).catch(({ message, key }: Fault): Reply => ({ fault: { message, key } })));
};
