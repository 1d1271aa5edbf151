// Runs a WASI program under Node, with the outside data in view: node wasi.mjs PROGRAM ARGUMENTS...
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const shared = process.env.HUFFTAB_SHARED;
const preopens = shared ? { [shared]: shared } : {};
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), { wasi_snapshot_preview1: wasi.wasiImport });
process.exitCode = wasi.start(instance);
