import '@fontsource-variable/inter';
import '@fontsource-variable/source-serif-4';
import { mount } from 'svelte';
import App from './App.svelte';
import './styles/theme.css';
import './styles/controls.css';
import './styles/paper.css';

mount(App, { target: document.body });
