import { instance } from '@viz-js/viz';
import { serve } from './serve.js';

serve({ draw: async ({ dot }, reply) => reply((await instance()).renderString(dot, { format: 'svg' })) });
