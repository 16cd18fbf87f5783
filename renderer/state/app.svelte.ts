import { toProblem } from '../../engine/base/refusal.ts';
import type {
  CallParams,
  Command,
  OpenDocument,
  Welcome,
  WorkspaceEvent,
  Written,
} from '../../main/workspace/protocol.ts';
import { addModel } from './model-edits.ts';
import { notices } from './notices.svelte.ts';
import { Project } from './project.svelte.ts';
import { commitTyping, followTyping, openDialog, stepInDialog, stepInField } from './typing.ts';
import { bridge, call, deliver, ticketFor } from './workspace.ts';

type Answer = 'keep' | 'lose' | 'cancel';

/** Asked where work could be lost. `keep` and `lose` are the labels of those answers. */
export interface Question {
  title: string;
  text: string;
  keep: string;
  lose: string;
  answer(answer: Answer): void;
}

/** Opening, saving and closing: what stands above any one project. */
class App {
  welcome = $state.raw<Welcome>();
  project = $state.raw<Project>();
  /** What is under way besides computing. */
  activity = $state<string>();
  overlay = $state<'palette' | 'manual'>();
  /** The heading of the methods reference at which the manual opens. */
  manualTopic?: string;
  question = $state.raw<Question>();

  async start(): Promise<void> {
    followTyping();
    await this.greet();
    const { document, ticket, catalogue } = this.welcome ?? {};
    if (document && catalogue) this.project = new Project(document, catalogue);
    // Only now, so that no command finds the page without its project.
    bridge.listen((event) => this.receive(event));
    if (ticket) await this.load(() => call('open', { ticket }));
  }

  async greet(): Promise<void> {
    this.welcome = (await notices.attempt(() => call('start', {}))) ?? this.welcome;
  }

  setTheme(theme: Welcome['theme']): void {
    this.welcome &&= { ...this.welcome, theme };
    void notices.attempt(() => call('setTheme', { theme }));
  }

  async during<T>(activity: string, work: () => Promise<T>): Promise<T | undefined> {
    this.activity = activity;
    const result = await notices.attempt(work);
    this.activity = undefined;
    return result;
  }

  /** Replaces the project, once any unsaved work is settled. */
  async load(open: () => Promise<OpenDocument>): Promise<void> {
    if (!this.welcome || !(await this.mayLeave())) return;
    const document = await this.during('Opening', open);
    if (!document) return;
    notices.clear();
    this.project = new Project(document, this.welcome.catalogue);
  }

  /** Files that are dropped together are combined. */
  async openFile(dropped: File[] = []): Promise<void> {
    const pending = (): Promise<string | null>[] => (dropped.length > 0 ? dropped.map(ticketFor) : [ticketFor()]);
    const tickets = await this.during('Opening', () => Promise.all(pending()));
    const [ticket, ...others] = tickets?.filter((given) => given !== null) ?? [];
    if (ticket) await this.load(() => call('open', { ticket, others }));
  }

  async save(elsewhere = false): Promise<boolean> {
    const { project } = this;
    if (!project || !(await project.finishEdits())) return false;
    const { analysis } = project;
    const written = await this.during('Saving', () => this.write({ analysis, elsewhere }));
    if (!written) return false;
    deliver(written);
    project.name = written.name.replace(/\.panelist$/i, '');
    project.unsaved = analysis !== project.analysis;
    notices.show(`Saved ${written.name}`);
    return true;
  }

  async close(): Promise<void> {
    if (!(await this.mayLeave())) return;
    this.project = undefined;
    notices.clear();
    await notices.attempt(() => call('close', {}));
    await this.greet();
  }

  showManual(topic?: string): void {
    this.manualTopic = topic;
    this.overlay = 'manual';
  }

  run(command: Command): void {
    const { project } = this;
    const commands: Record<Command, () => unknown> = {
      open: () => this.openFile(),
      save: () => this.save(),
      'save-as': () => this.save(true),
      close: () => this.close(),
      undo: () => this.step('undo'),
      redo: () => this.step('redo'),
      'add-model': () => {
        commitTyping();
        if (project?.view?.run && !openDialog()) addModel(project);
      },
      palette: () => (this.overlay = 'palette'),
      manual: () => this.showManual(),
      quit: async () => (await this.mayLeave()) && bridge.quit?.(),
    };
    if (!this.question) commands[command]();
  }

  /** What is being typed comes first. The project behind a dialog is left alone. */
  private step(direction: 'undo' | 'redo'): void {
    const [{ project }, dialog] = [this, openDialog()];
    if (dialog) stepInDialog(dialog, direction);
    else if (stepInField(direction)) return;
    else if (project?.openCell) project.openCell.cancel();
    else void project?.inTurn(async () => project[direction]());
  }

  private async ask(question: Omit<Question, 'answer'>): Promise<Answer> {
    const answer = await new Promise<Answer>((resolve) => (this.question = { ...question, answer: resolve }));
    this.question = undefined;
    return answer;
  }

  private async write(request: CallParams['save']): Promise<Written | null> {
    try {
      return await call('save', request);
    } catch (error) {
      const { code, message } = toProblem(error);
      if (code !== 'changed-on-disk') throw error;
      const text = `${message} A copy keeps both versions.`;
      const answer = await this.ask({ title: 'The file has changed', text, keep: 'Save a copy', lose: 'Overwrite it' });
      return answer === 'cancel'
        ? null
        : call('save', { ...request, ifChanged: answer === 'keep' ? 'copy' : 'overwrite' });
    }
  }

  private async mayLeave(): Promise<boolean> {
    const { project } = this;
    if (project && !(await project.finishEdits())) return false;
    if (!project?.unsaved) return true;
    const [title, text] = [`Save “${project.name}” first?`, 'It has changes that are not in a project file.'];
    const answer = await this.ask({ title, text, keep: 'Save', lose: 'Don’t save' });
    return answer === 'lose' || (answer === 'keep' && this.save());
  }

  private receive(event: WorkspaceEvent): void {
    if (event.type === 'command') this.run(event.command);
    else if (event.type === 'open') void this.load(() => call('open', { ticket: event.ticket }));
    else if (event.type === 'engine-restarted')
      notices.show('The engine stopped and was restarted. Your analysis is intact.', 'caution');
    else if (this.project) this.project.progress = event.progress;
  }
}

export const app = new App();
