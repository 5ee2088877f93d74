'use strict';
// The state of the replay, which the address holds too, and the controls that change it.
/* global BigInt, byId, data, nodes, seconds, makeView, placeOf, newsAt, layOut, camera,
   drawOverlay, nodeAt, drawFlights, drawTrail, fillMenu, fillLegend, showList, fillRows */

// `position` counts steps, and lies between two of them during play.
const state = {view: null, position: 0, chosen: null, isPlaying: false, notice: ''};
const drawn = {layout: null, step: null, moment: null, overlay: null};
const lastStep = () => state.view.instants.length - 1;
const now = () => state.view.instants[Math.floor(state.position)];
const isInMenu = key => [...byId('operation').options].some(option => option.value === key);

function drawStep(step)
{
    const {view, chosen} = state;
    const time = now();
    if (!drawn.layout || time < drawn.layout.from || time >= drawn.layout.until) {
        const {clientWidth, clientHeight} = byId('picture');
        drawn.layout = layOut(view, time, chosen, clientWidth / Math.max(1, clientHeight));
    }
    const flying = view.messages.filter(message => message.start <= step && step < message.end);
    const busy = new Set(flying.flatMap(message => [message.from, message.to]));
    const hasEnded = view.operation && time >= view.operation.end;
    const answer = hasEnded ? view.operation.answer : null;
    drawn.step = step;
    drawn.moment = {view, chosen, time, flying, busy, answer};
    drawn.overlay = drawOverlay(drawn.layout, drawn.moment);
    drawn.news = state.notice || newsAt(view, step);
    drawTrail(view.operation ? view.messages.filter(message => message.end <= step) : [],
        drawn.overlay);
    showList(drawn.moment, goToMessage);
    byId('clock').textContent = `${seconds(time)} s, ` +
        `step ${step.toLocaleString('en')} of ${lastStep().toLocaleString('en')}`;
}

function render()
{
    const step = Math.floor(state.position);
    if (step !== drawn.step) {
        drawStep(step);
    }
    const isNamed = drawFlights(drawn.moment.flying, state.position, drawn.overlay);
    const news =
        drawn.news + (isNamed ? '' : ' Too many messages to name: zoom in, or see the list.');
    if (byId('news').textContent !== news) {
        byId('news').textContent = news;
    }
    byId('scrub').value = state.position;
    byId('play').textContent = state.isPlaying ? 'Pause' : 'Play';
}

function redraw(movesNodes)
{
    Object.assign(drawn, {step: null, layout: movesNodes ? null : drawn.layout});
    render();
}

// Browsers limit how often the address may change.
let addressTimer = 0;
function writeAddress(method = 'replaceState')
{
    clearTimeout(addressTimer);
    const node = state.chosen === null ? '' : `&node=${nodes[state.chosen].id}`;
    history[method](null, '', `#show=${state.view.key}&time=${seconds(now(), 9)}${node}`);
}

function seek(position, isPlaying = false)
{
    state.position = Math.max(0, Math.min(position, lastStep()));
    state.isPlaying = isPlaying && state.position < lastStep();
    state.notice = '';
    render();
    clearTimeout(addressTimer);
    addressTimer = setTimeout(writeAddress, 120);
}

function show(key, time)
{
    state.view = makeView(key);
    byId('operation').value = key;
    byId('scrub').max = lastStep();
    Object.assign(drawn, {step: null, layout: null});
    seek(placeOf(state.view, time));
}

// It keeps the moment, unless an operation is over by then.
function chooseView(key, time)
{
    writeAddress();
    Object.assign(camera, {zoom: 1, x: 0, y: 0});
    show(key, time);
    if (state.view.operation && time > state.view.instants[lastStep()]) {
        seek(0);
    }
    writeAddress('pushState');
}

function goToMessage(message)
{
    if (state.view.messages.includes(message)) {
        seek(message.start);
    } else {
        chooseView(isInMenu(String(message.row)) ? String(message.row) : 'all', message.sent);
    }
}

function chooseNode(node)
{
    state.chosen = node;
    Object.assign(drawn, {step: null, layout: null});
    seek(state.position, state.isPlaying);
}

function findNode(text)
{
    const id = /^(\d+|0x[\da-f]+)$/i.test(text) ? String(BigInt(text)) : null;
    const index = nodes.findIndex(node => node.id === id);
    return index < 0 ? null : index;
}

function search(text)
{
    chooseNode(findNode(text));
    if (state.chosen === null) {
        state.notice = text && `No node of this page has the id ${text}.`;
    } else if (camera.zoom > 1) {
        const {x, y} = drawn.overlay.spots.get(state.chosen);
        camera.x += camera.width / 2 - x;
        camera.y += camera.height / 2 - y;
    }
    redraw();
}

function readAddress()
{
    const fields = new URLSearchParams(location.hash.slice(1));
    const key = [fields.get('show'), data.opening, 'all'].find(isInMenu);
    const time = Math.round(parseFloat(fields.get('time')) * 1e9);
    state.chosen = findNode(fields.get('node') || '');
    show(key, isNaN(time) ? -Infinity : time * (1 + Number.EPSILON));
    clearTimeout(addressTimer);
}

let frame = 0;
function togglePlay()
{
    seek(!state.isPlaying && state.position === lastStep() ? 0 : state.position, !state.isPlaying);
    let before = null;
    const tick = time => {
        if (state.isPlaying) {
            // A page that was hidden goes on from where it was.
            const elapsed = Math.min(0.25, (time - (before || time)) / 1000);
            seek(state.position + elapsed * Number(byId('speed').value), true);
            before = time;
            frame = requestAnimationFrame(tick);
        }
    };
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(tick);
}

function zoom(factor, x, y)
{
    camera.zoomAt(factor, x, y);
    redraw();
}

const ACTIONS = {
    play: togglePlay,
    step: () => seek(Math.floor(state.position) + 1),
    back: () => seek(Math.ceil(state.position) - 1),
    deselect: () => chooseNode(null),
    closer: () => zoom(1.6),
    further: () => zoom(1 / 1.6),
    fit: () => Object.assign(camera, {zoom: 1, x: 0, y: 0}) && redraw(),
};
const KEYS = {
    ' ': 'play', ArrowRight: 'step', ArrowLeft: 'back', Escape: 'deselect',
    '+': 'closer', '-': 'further', '0': 'fit',
};

// The keys do the same whichever control was used last. That control must not see them too.
function onKey(event)
{
    const action = ACTIONS[KEYS[event.key]];
    if (action && event.target !== byId('search') &&
        !event.altKey && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        document.activeElement.blur();
        action();
    }
}

// One pointer drags the picture, and two pinch it.
function watchPointers(stage)
{
    const pointers = new Map();
    let moved = 0;
    const placeIn = ({clientX, clientY}) => {
        const {left, top} = stage.getBoundingClientRect();
        return [clientX - left, clientY - top];
    };
    stage.addEventListener('pointerdown', event => {
        pointers.set(event.pointerId, placeIn(event));
        moved = 0;
    });
    window.addEventListener('pointermove', event => {
        if (!pointers.has(event.pointerId)) {
            return;
        }
        const [[x0, y0], [x, y]] = [pointers.get(event.pointerId), placeIn(event)];
        const [, pivot] = [...pointers].find(([id]) => id !== event.pointerId) || [];
        moved += Math.hypot(x - x0, y - y0);
        pointers.set(event.pointerId, [x, y]);
        if (pivot) {
            const span = (a, b) => Math.hypot(a - pivot[0], b - pivot[1]) || 1;
            zoom(span(x, y) / span(x0, y0), ...pivot);
        } else if (moved > 4) {
            Object.assign(camera, {x: camera.x + x - x0, y: camera.y + y - y0});
            redraw();
        }
    });
    window.addEventListener('pointercancel', event => pointers.delete(event.pointerId));
    window.addEventListener('pointerup', event => {
        if (pointers.delete(event.pointerId) && pointers.size === 0 && moved <= 4) {
            const node = nodeAt(drawn.overlay.spots, ...placeIn(event));
            chooseNode(node === state.chosen ? null : node);
        }
    });
    stage.addEventListener('wheel', event => {
        event.preventDefault();
        zoom(2 ** (-event.deltaY / (event.deltaMode === 0 ? 300 : 10)), ...placeIn(event));
    }, {passive: false});
}

document.title = byId('title').textContent = `ringtree replay: ${data.protocol}`;
byId('extent').textContent = `This page ${data.extent}`;
byId('extent').className = data.isWhole ? '' : 'window';
byId('caption').textContent = `${data.caption} Each step is the next time that something ` +
    'happens, so idle time is skipped. Drag to pan, and scroll or pinch to zoom.';
fillMenu();
fillLegend();
Object.entries(ACTIONS).forEach(([id, action]) => byId(id).addEventListener('click', action));
byId('scrub').addEventListener('input', event => seek(Number(event.target.value)));
byId('operation').addEventListener('change', event => chooseView(event.target.value, now()));
byId('search').addEventListener('keydown', event => {
    if (event.key === 'Enter') {
        search(event.target.value.trim());
        event.target.blur();
    }
});
byId('scroller').addEventListener('scroll', fillRows);
document.addEventListener('keydown', onKey);
window.addEventListener('popstate', readAddress);
window.addEventListener('pageshow', event => event.persisted && readAddress());
watchPointers(byId('stage'));
readAddress();
new ResizeObserver(() => redraw(true)).observe(byId('picture'));
