// Runs the batten command on files in memory. The build puts Emscripten's `createEngine` before it.

let engine;
/** The `id` of the inputs that are in the engine's folder. */
let loaded;
let printed = [];

/** The engine takes its output for a terminal, and so draws a progress bar, which is passed on. */
function print(byte) {
  printed.push(byte);
  const bar = byte === "%".charCodeAt(0) && /\r\[[# ]+\] +(\d+)%$/.exec(textOf(printed.slice(-60)));
  if (bar) postMessage({progress: bar[1] / 100});
}

const textOf = (bytes) => new TextDecoder().decode(Uint8Array.from(bytes));

async function start(module) {
  const started = await new Promise((resolve, reject) => createEngine({
    instantiateWasm(imports, receive) {
      WebAssembly.instantiate(module, imports).then((instance) => receive(instance, module), reject);
      return {};
    },
  }).then(resolve, reject));
  const {FS} = started;
  for (const stream of [1, 2]) FS.getStream(stream).tty.ops = {put_char: (_, byte) => print(byte), flush() {}};
  FS.mkdir("/work");
  FS.chdir("/work");
  return started;
}

function load(FS, {id, files}) {
  if (id === loaded) return;
  for (const name of FS.readdir(".")) if (![".", ".."].includes(name)) FS.unlink(name);
  for (const file of files) {
    FS.writeFile(file.name, new Uint8Array(new FileReaderSync().readAsArrayBuffer(file)), {canOwn: true});
  }
  loaded = id;
}

function callMain({_main, stackSave, stackRestore, stackAlloc, allocateUTF8OnStack, HEAPU32}, words) {
  const top = stackSave();
  const pointers = ["batten", ...words].map((word) => allocateUTF8OnStack(word));
  const argv = stackAlloc(4 * (pointers.length + 1));
  HEAPU32.set([...pointers, 0], argv / 4);
  const status = _main(pointers.length, argv);
  stackRestore(top);
  return status;
}

function run(started, {inputs, words, output}) {
  const {FS} = started;
  load(FS, inputs);
  printed = [];
  const status = callMain(started, output ? [...words, "-o", output] : words);
  const said = textOf(printed).replace(/\r\[[# ]+\] +\d+%|\r\x1b\[K/g, "").trimEnd();
  if (!output || !FS.analyzePath(output).exists) return {status, said};
  const bytes = FS.readFile(output);
  FS.unlink(output);
  return {status, said, bytes};
}

onmessage = async ({data: job}) => {
  try {
    engine ??= start(job.module);
    const answer = run(await engine, job);
    postMessage(answer, answer.bytes ? [answer.bytes.buffer] : []);
  } catch (error) {
    postMessage({failure: String(error?.message ?? error)});
  }
};
