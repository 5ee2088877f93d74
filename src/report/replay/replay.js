'use strict';
// Plays the messages of the page's data. Users' text only ever goes through textContent.

const MOST_LABELS = 24;
const MOST_FLIGHTS = 600;
const MOST_LISTED = 200;
const LOST_SHARE = 0.6; // Of the way, which a lost message covers.
const NODE_HEIGHT = 24;
const DOT_RADIUS = 6;
const BORDER = 34;

const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const messages = data.messages.map(
    ([sent, received, from, to, type, row]) =>
        ({sent, received, from, to, type: data.types[type], row}));
const stageWidth = Math.max(300, ...data.scenes.map(scene => scene.width));
const stageHeight = Math.max(...data.scenes.map(scene => scene.height));

// `position` counts instants: the distinct times at which a shown message is sent or arrives.
const state = {
    shown: [], instants: [], position: 0, playing: false,
    node: null, scene: null, seats: new Map(), listed: '',
};

function draw(parent, tag, attributes, text)
{
    const element = document.createElementNS(parent.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text === undefined ? '' : text;
    return parent.appendChild(element);
}

const count = number => number.toLocaleString('en');
const lastPosition = () => state.instants.length - 1;
const now = () => state.instants[Math.floor(state.position)];

// A message is under way from its instant of sending, up to and with that of its arrival.
function show(row)
{
    state.shown = messages.filter(message => row === 'all' ||
        (row === 'operations' ? message.row > 0 : message.row === Number(row)));
    const times = state.shown.flatMap(
        message => [message.sent, message.received === null ? message.sent : message.received]);
    state.instants = [...new Set(times)].sort((a, b) => a - b);
    const places = new Map(state.instants.map((time, place) => [time, place]));
    for (const message of state.shown) {
        message.start = places.get(message.sent);
        message.end = Math.max(message.start + 1, places.get(message.received) || 0);
    }
    if (state.shown.some(message => message.end > lastPosition())) {
        state.instants.push(state.instants[lastPosition()]);
    }
    byId('scrub').max = lastPosition();
    state.scene = null;
    state.listed = '';
    seek(0);
}

function isUnderWay(message)
{
    return message.start <= state.position && state.position < message.end;
}

function membership(node, time)
{
    let status = node.changes.length > 0 && node.changes[0][0] === 'join' ? 'out' : 'member';
    for (const [kind, when] of node.changes) {
        if (when !== null && when <= time) {
            status = {join: 'member', leave: 'out', crash: 'crashed'}[kind];
        }
    }
    return status;
}

// Those that the scene does not seat, but that have messages while it lasts, wait underneath.
function seatVisitors(scene)
{
    const index = data.scenes.indexOf(scene);
    const from = index === 0 ? -Infinity : scene.from;
    const until = index + 1 < data.scenes.length ? data.scenes[index + 1].from : Infinity;
    let [x, y] = [8, stageHeight + NODE_HEIGHT];
    for (const message of state.shown) {
        const isSeen = message.sent < until && state.instants[message.end] >= from;
        for (const node of isSeen ? [message.from, message.to] : []) {
            const width = Math.max(NODE_HEIGHT, 8 * (data.nodes[node].id.length + 1));
            if (!state.seats.has(node)) {
                [x, y] = x + width > stageWidth ? [8, y + NODE_HEIGHT + 8] : [x, y];
                state.seats.set(node, {x: x + width / 2, y, width});
                x += width + 12;
            }
        }
    }
    return y;
}

function drawNode(index, seat, scene)
{
    const node = data.nodes[index];
    const group = draw(byId('nodes'), 'g', {
        transform: `translate(${seat.x} ${seat.y})`, tabindex: 0, role: 'button',
        'data-id': node.id,
    });
    draw(group, 'title', {}, `${node.id} on ${node.host}`);
    if (seat.width > 0) {
        draw(group, 'rect', {
            class: 'body', x: -seat.width / 2, y: -NODE_HEIGHT / 2,
            width: seat.width, height: NODE_HEIGHT, rx: NODE_HEIGHT / 2,
        });
        draw(group, 'text', {dy: '.35em', 'text-anchor': 'middle'}, node.id);
    } else {
        const degrees =
            Math.atan2(seat.y - scene.height / 2, seat.x - scene.width / 2) * 180 / Math.PI;
        const isRight = Math.abs(degrees) <= 90;
        draw(group, 'circle', {class: 'body', r: DOT_RADIUS});
        draw(group, 'text', {
            x: isRight ? 11 : -11, dy: '.35em', 'text-anchor': isRight ? 'start' : 'end',
            transform: `rotate(${isRight ? degrees : degrees + 180})`,
        }, node.id);
    }
    const choose = () => {
        state.node = state.node === index ? null : index;
        render();
    };
    group.addEventListener('click', choose);
    group.addEventListener('keydown', event => event.key === 'Enter' && choose());
    seat.element = group;
}

function setScene(scene)
{
    state.scene = scene;
    state.seats = new Map(scene.seats.map(([node, x, y, width]) => [node, {x, y, width}]));
    const bottom = seatVisitors(scene);
    byId('stage').setAttribute(
        'viewBox', `${-BORDER} ${-BORDER} ${stageWidth + 2 * BORDER} ${bottom + 2 * BORDER}`);
    byId('backdrop').innerHTML = scene.backdrop; // Shapes that ringtree drew, without any text.
    byId('nodes').replaceChildren();
    state.seats.forEach((seat, node) => drawNode(node, seat, scene));
}

function edgeOf(seat, towards)
{
    const radius = seat.width > 0 ? NODE_HEIGHT / 2 : DOT_RADIUS;
    const share = radius / (Math.hypot(towards.x - seat.x, towards.y - seat.y) || 1);
    return {x: seat.x + (towards.x - seat.x) * share, y: seat.y + (towards.y - seat.y) * share};
}

// The curve bends to its own right, so that a request and its reply do not overlap.
function drawFlight(message, isLabelled)
{
    const [sender, receiver] = [state.seats.get(message.from), state.seats.get(message.to)];
    const isLost = message.received === null;
    const [across, down] = [receiver.x - sender.x, receiver.y - sender.y];
    const length = Math.hypot(across, down) || 1;
    const swerve = Math.min(60, 34 + length / 6) / length;
    const bend = {
        x: sender.x + across / 2 - down * swerve,
        y: sender.y + down / 2 + across * swerve,
    };
    const [from, to] = [edgeOf(sender, bend), edgeOf(receiver, bend)];
    const progress = (state.position - message.start + 0.5) / (message.end - message.start + 0.5);
    const share = progress * (isLost ? LOST_SHARE : 1);
    const between = (a, b) => ({x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share});
    const [near, far] = [between(from, bend), between(bend, to)];
    const head = between(near, far);
    const degrees = Math.atan2(far.y - near.y, far.x - near.x) * 180 / Math.PI;
    const group = draw(byId('flights'), 'g', {class: isLost ? 'flight lost' : 'flight'});
    draw(group, 'path',
        {d: `M${from.x} ${from.y}Q${bend.x} ${bend.y} ${to.x} ${to.y}`, opacity: 0.25});
    draw(group, 'path', {d: `M${from.x} ${from.y}Q${near.x} ${near.y} ${head.x} ${head.y}`});
    draw(group, 'path', {
        class: 'head', d: isLost ? 'M-4 -4l8 8m0 -8l-8 8' : 'M4 0l-10 -4.5v9z',
        transform: `translate(${head.x} ${head.y}) rotate(${degrees})`,
    });
    if (isLabelled) {
        draw(group, 'text',
            {x: head.x, y: head.y + (across > 0 ? 15 : -8), 'text-anchor': 'middle'},
            message.type + (isLost ? ', lost' : ''));
    }
}

function listMessage(message)
{
    const tense = message.start > state.position ? 'later' : 'earlier';
    const line = draw(byId('list'), 'tr', {class: isUnderWay(message) ? 'now' : tense});
    const ends = [message.from, message.to].map(node => data.nodes[node].id);
    const type = message.type + (message.received === null ? ', lost' : '');
    for (const text of [message.sent.toFixed(6), ...ends, type, message.row || '']) {
        draw(line, 'td', {}, text);
    }
    line.addEventListener('click', () => pauseAt(message.start));
}

// A node's messages, around the present if they are many; without a node, those under way.
function renderList(flying)
{
    const key = `${state.node} ${Math.floor(state.position)}`;
    if (key === state.listed) {
        return;
    }
    state.listed = key;
    const node = data.nodes[state.node];
    const isItsOwn = message => message.from === state.node || message.to === state.node;
    const all = node ? state.shown.filter(isItsOwn) : flying;
    const past = all.filter(message => message.end <= state.position).length;
    const first = Math.max(0, Math.min(past - MOST_LISTED / 4, all.length - MOST_LISTED));
    const listed = all.slice(first, first + MOST_LISTED);
    const sent = all.filter(message => message.from === state.node).length;
    byId('subject').textContent =
        node ? `Node ${node.id} on ${node.host}` : `Under way: ${count(all.length)}`;
    const tally = `${count(sent)} sent, ${count(all.length - sent)} addressed to it.`;
    byId('note').textContent =
        (node ? `${tally} Click one to go there.` : 'Click a node to see all its messages.') +
        (listed.length < all.length ? ` Only ${listed.length} are listed.` : '');
    byId('list').replaceChildren();
    listed.forEach(listMessage);
    const present = byId('list').querySelector('.now, .later');
    if (node && present) {
        present.scrollIntoView({block: 'nearest'});
    }
}

function render()
{
    const scene = data.scenes.filter((each, index) => index === 0 || each.from <= now()).pop();
    if (scene !== state.scene) {
        setScene(scene);
    }
    const flying = state.shown.filter(isUnderWay);
    const busy = new Set(flying.flatMap(message => [message.from, message.to]));
    state.seats.forEach((seat, node) => seat.element.setAttribute(
        'class', `node ${membership(data.nodes[node], now())}${busy.has(node) ? ' busy' : ''}` +
            (node === state.node ? ' chosen' : '')));
    byId('flights').replaceChildren();
    flying.slice(0, MOST_FLIGHTS)
        .forEach(message => drawFlight(message, flying.length <= MOST_LABELS));
    renderList(flying);
    byId('scrub').value = state.position;
    byId('clock').textContent = `${now().toFixed(6)} s, ` +
        `step ${count(Math.floor(state.position))} of ${count(lastPosition())}`;
    byId('play').textContent = state.playing ? 'Pause' : 'Play';
}

function seek(position)
{
    state.position = Math.max(0, Math.min(position, lastPosition()));
    state.playing = state.playing && state.position < lastPosition();
    render();
}

function pauseAt(position)
{
    state.playing = false;
    seek(position);
}

let frame = 0;

function togglePlay()
{
    state.playing = !state.playing;
    seek(state.playing && state.position === lastPosition() ? 0 : state.position);
    let before = null;
    const tick = time => {
        if (state.playing) {
            // A page that was hidden goes on from where it was.
            const seconds = Math.min(0.25, (time - (before || time)) / 1000);
            seek(state.position + seconds * Number(byId('speed').value));
            before = time;
            frame = requestAnimationFrame(tick);
        }
    };
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(tick);
}

function nameOf(row, operation)
{
    return `${row}: ${operation.failed ? 'failed ' : ''}${operation.noun}, node ${operation.node}` +
        (operation.argument && `, ${operation.argument}`);
}

function listOperations()
{
    const counts = new Map();
    messages.forEach(message => counts.set(message.row, (counts.get(message.row) || 0) + 1));
    draw(byId('operation'), 'option', {value: 'all'}, 'all messages');
    // Probes and stabilisation would bury the rest.
    const hasUpkeep = counts.has(0) && counts.size > 1;
    if (hasUpkeep) {
        draw(byId('operation'), 'option', {value: 'operations'}, 'all operations, no maintenance');
    }
    for (const [row, played] of [...counts].sort((a, b) => a[0] - b[0])) {
        const operation = data.operations[row];
        const name = operation ? nameOf(row, operation) : 'maintenance';
        const whole =
            operation && played < operation.messages ? ` of ${count(operation.messages)}` : '';
        draw(byId('operation'), 'option', {value: row},
            `${name} (${count(played)}${whole} messages)`);
    }
    const usual = hasUpkeep ? 'operations' : 'all';
    byId('operation').value = data.row > 0 && counts.has(data.row) ? data.row : usual;
}

const stepOn = () => pauseAt(Math.floor(state.position) + 1);
const stepBack = () => pauseAt(Math.ceil(state.position) - 1);

function onKey(event)
{
    const action = {ArrowRight: stepOn, ArrowLeft: stepBack, ' ': togglePlay}[event.key];
    const isTheirs = event.target.tagName === 'SELECT' ||
        (event.target.tagName === 'BUTTON' && event.key === ' ');
    if (action && !isTheirs && !event.altKey && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        action();
    }
}

document.title = byId('title').textContent = `ringtree replay: ${data.protocol}`;
byId('extent').textContent = `This page ${data.extent}`;
byId('extent').className = data.whole ? '' : 'window';
byId('caption').textContent = data.caption;
byId('play').addEventListener('click', togglePlay);
byId('step').addEventListener('click', stepOn);
byId('back').addEventListener('click', stepBack);
byId('scrub').addEventListener('input', event => pauseAt(Number(event.target.value)));
byId('operation').addEventListener('change', event => show(event.target.value));
document.addEventListener('keydown', onKey);
listOperations();
show(byId('operation').value);
