// The command, in a worker, so that the page stays alive and a fit can be ended at any moment.

const textIn = (id) => document.getElementById(id).textContent;

let compiled;

/** The engine is compiled once, and every worker shares it. */
function engineModule() {
  return (compiled ??= (async () => {
    const text = atob(textIn("engine-code"));
    const packed = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  })());
}

const workerAddress = URL.createObjectURL(new Blob([textIn("worker-code")], {type: "text/javascript"}));

class Engine {
  /** `onProgress` is told the share of a long fit that is done. */
  constructor(onProgress) {
    Object.assign(this, {onProgress, worker: null, jobs: []});
  }

  /**
   * Runs `batten ...words -o output` beside the files of `inputs`, after any earlier jobs. Gives
   * `{status, said, bytes}`: the exit status, all that was printed and the output. Or `{cancelled}`.
   */
  run(inputs, words, output) {
    return new Promise((resolve) => {
      if (this.jobs.push({message: {inputs, words, output}, resolve}) === 1) this.#send();
    });
  }

  cancel() {
    if (this.jobs.length) this.#stop({cancelled: true});
  }

  #stop(answer) {
    this.worker?.terminate();
    this.worker = null;
    for (const job of this.jobs.splice(0)) job.resolve(answer);
  }

  #fail(reason) {
    this.#stop({status: 1, said: `batten: the engine failed in this browser: ${reason}`});
  }

  async #send() {
    const [job] = this.jobs;
    try {
      const module = await engineModule();
      if (this.jobs[0] !== job) return;
      this.worker ??= this.#newWorker();
      this.worker.postMessage({...job.message, module});
    } catch (error) {
      this.#fail(error.message);
    }
  }

  #newWorker() {
    const worker = new Worker(workerAddress);
    worker.onerror = (event) => this.#fail(event.message ?? "its worker did not start");
    worker.onmessage = ({data}) => {
      if (worker !== this.worker) return;
      if ("progress" in data) return this.onProgress(data.progress);
      if ("failure" in data) return this.#fail(data.failure);
      this.jobs.shift().resolve(data);
      if (this.jobs.length) this.#send();
    };
    return worker;
  }
}
