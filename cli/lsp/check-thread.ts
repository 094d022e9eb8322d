// Checks one grammar, away from the thread that answers the editor.
import { parentPort, workerData } from 'node:worker_threads';
import { Project } from '../../src/editor/project.js';
import { includeAmong } from './include.js';

const { name, texts } = workerData as { name: string; texts: Map<string, string> };
parentPort!.postMessage(new Project(name, texts.get(name)!, includeAmong(texts, name)).check());
