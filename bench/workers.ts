// Runs in the browser: drives the built site's own workers through their protocol, as the page does.

export type Cell = { id: string; step: string } & Record<string, unknown>;
export type Result = { rows: number; columns: unknown[]; metrics: [string, number][]; problem?: { message: string } };
export type Timed = { result: Result; milliseconds: number; untilPredicted: number };

type Train = { job: number; part: number; doing: string };
type Reply = {
  Finished?: { cell: string; result: Result };
  Train?: Train;
  Answer?: { answer: { Window: { columns: { values: string[] }[] } } };
};

export class Engine {
  private tables: Worker;
  private idle: Worker[];
  private all: Worker[];
  private revision = 0;
  private listen: (reply: Reply) => void = () => {};
  private predictedAt = 0;

  constructor(
    assets: string,
    private trainers: number,
    private format = 1,
  ) {
    this.tables = new Worker(`${assets}worker.js`, { name: "tables" });
    this.idle = Array.from({ length: trainers }, () => new Worker(`${assets}worker.js`, { name: "trainer" }));
    this.all = [this.tables, ...this.idle];
    this.tables.onmessage = ({ data }: MessageEvent<[Reply, ArrayBuffer] | string>) => {
      if (typeof data === "string") throw new Error(data);
      if (data[0].Train) this.train(data[0].Train, data[1]);
      this.listen(data[0]);
    };
  }

  private train({ job, part, doing }: Train, task: ArrayBuffer): void {
    const trainer = this.idle.pop()!;
    trainer.onmessage = ({ data }: MessageEvent<[number, ArrayBuffer?] | string>) => {
      if (typeof data === "string") throw new Error(data);
      const bytes = data[1];
      if (!bytes) return;
      if (doing === "Judging" && part === 0) this.predictedAt = performance.now();
      this.idle.push(trainer);
      this.tables.postMessage([{ Trained: { job, part } }, bytes], [bytes]);
    };
    trainer.postMessage([null, task], [task]);
  }

  add(name: string, file: Blob): void {
    this.tables.postMessage([{ AddFile: { name } }, file]);
  }

  /** Times the last cell, which must be new. Run the cells above it first, if they are not to count. */
  run(cells: Cell[]): Promise<Timed> {
    const [start, notebook] = [performance.now(), JSON.stringify({ format: this.format, cells })];
    this.tables.postMessage([{ Run: { revision: ++this.revision, notebook, stopped: [], trainers: this.trainers } }]);
    return new Promise((done, failed) => {
      this.listen = ({ Finished }) => {
        if (Finished?.result.problem) failed(new Error(Finished.result.problem.message));
        if (Finished?.cell !== cells[cells.length - 1].id) return;
        const end = performance.now();
        done({
          result: Finished.result,
          milliseconds: end - start,
          untilPredicted: (this.predictedAt > start ? this.predictedAt : end) - start,
        });
      };
    });
  }

  /** The first row, with every column's header. Making those reads every value of the table. */
  firstRow(cell: string): Promise<string[]> {
    this.tables.postMessage([{ Ask: { ticket: 0, question: { Window: { cell, rows: [0, 1], columns: [0, 99] } } } }]);
    return new Promise((done) => {
      this.listen = ({ Answer }) => Answer && done(Answer.answer.Window.columns.map((column) => column.values[0]));
    });
  }

  close(): void {
    this.all.forEach((worker) => worker.terminate());
  }
}
