// Checks one grammar, away from the thread that answers the editor.
import { parentPort, workerData } from 'node:worker_threads';
import { Project, type Markup } from '../../src/editor/index.js';

parentPort!.postMessage(Project.of(workerData as Markup[], 'wg').check());
