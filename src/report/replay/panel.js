'use strict';
// The text around the picture: the menu, the list of messages and the legend.
/* global byId, counted, data, nodes, operations, messages, LOSSES, seconds, standing, draw,
   drawMark, colourOfSide */
/* exported fillMenu, fillLegend, showList, fillRows */

const ROW_HEIGHT = 20;
const list = {messages: [], key: null, time: 0, note: ''};

function fillMenu()
{
    const add = (value, text, parent = byId('operation')) => draw(parent, 'option', {value}, text);
    const held = new Map();
    messages.forEach(message => held.set(message.row, (held.get(message.row) || 0) + 1));
    add('all', data.isWhole ? 'all messages' : 'all messages of the window');
    if (data.operations.length > 0 && (held.has(0) || !data.isWhole)) {
        add('operations', 'operations, without maintenance');
    }
    if (held.has(0) && data.noOperation) {
        add('0', `maintenance (${counted(held.get(0), 'message')})`);
    }
    // A partition is an operation for each of its nodes, and would bury the others.
    const cuts = document.createElement('optgroup');
    cuts.label = 'Partitions';
    for (const {row, name, kind, messages: total, isFailed} of data.operations) {
        const count = held.get(row) || 0;
        const size = (count < total ? `${count.toLocaleString('en')} of ` : '') +
            counted(total, 'message');
        add(row, `${row}: ${name}${isFailed ? ', failed' : ''} (${size})`,
            kind.endsWith('connect') ? cuts : undefined);
    }
    if (cuts.children.length > 0) {
        byId('operation').append(cuts);
    }
}

function fillLegend()
{
    const add = text => {
        const item = draw(byId('legend'), 'span', {});
        const svg = item.appendChild(document.createElementNS(byId('stage').namespaceURI, 'svg'));
        svg.setAttribute('viewBox', '-11 -8 22 16');
        item.append(` ${text}`);
        return svg;
    };
    const addNode = (text, kind, style = '') => draw(draw(add(text), 'g', {class: kind, style}),
        'rect', {class: 'body', x: -9, y: -6, width: 18, height: 12, rx: style ? 0 : 6});
    const changes = nodes.flatMap(node => node.changes);
    addNode('member', 'member');
    addNode('no member', 'out');
    addNode('has a message under way', 'busy');
    if (changes.some(change => change[1] === 'crashed')) {
        addNode('crashed', 'crashed');
    }
    if (data.operations.some(operation => operation.answer !== null)) {
        addNode('the answer', 'answer');
    }
    const sides = [...new Set(changes.map(change => change[2]))].filter(side => side !== undefined);
    for (const side of sides.sort().slice(0, 8)) {
        addNode(side ? `cut off, on side “${side}”` : 'cut off from all others', 'cut',
            `--side: ${colourOfSide(side)}`);
    }
    for (const loss of new Set(messages.map(message => message.loss).filter(Boolean))) {
        drawMark(add(LOSSES[loss]), loss);
    }
}

function describeLosses(listed)
{
    const counts = new Map();
    listed.forEach(({loss}) => loss && counts.set(loss, (counts.get(loss) || 0) + 1));
    return [...counts].map(([loss, count]) => `, ${count.toLocaleString('en')} ${LOSSES[loss]} ` +
        `(${(100 * count / listed.length).toPrecision(2).replace('1.0e+2', '100')}%)`).join('');
}

function describeNode(index)
{
    const {sent, received} = nodes[index];
    const own = list.messages.filter(message => message.from === index).length;
    const got = list.messages.filter(message => message.to === index && !message.loss).length;
    const part = own < sent || got < received ? ` This page holds ${own} and ${got} of them.` : '';
    return `In the whole run it sent ${counted(sent, 'message')} and received ` +
        `${received.toLocaleString('en')}.${part} Click one to go there.`;
}

// Only the rows in sight exist, so that a list of any length scrolls well.
function fillRows()
{
    const scroller = byId('scroller');
    const first = Math.max(0, Math.min(Math.floor(scroller.scrollTop / ROW_HEIGHT) - 5,
        list.messages.length - 1));
    const rows = list.messages.slice(first, first + scroller.clientHeight / ROW_HEIGHT + 12);
    byId('above').style.height = `${first * ROW_HEIGHT}px`;
    byId('below').style.height = `${(list.messages.length - first - rows.length) * ROW_HEIGHT}px`;
    byId('list').replaceChildren();
    rows.forEach((message, offset) => {
        const {sent, received, from, to, type, loss, row} = message;
        const isNow = sent === list.time || (sent < list.time && list.time < received);
        const line = draw(byId('list'), 'tr', {
            class: (isNow ? 'now' : sent > list.time ? 'later' : 'past') + (loss ? ' lost' : ''),
            'data-place': first + offset,
        });
        const cause = operations.has(row) ? `${row} ${operations.get(row).kind}` : row;
        for (const text of [seconds(sent), nodes[from].id, nodes[to].id,
            type + (loss ? `, ${LOSSES[loss]}` : ''), cause || data.noOperation]) {
            draw(line, 'td', {}, text);
        }
    });
}

// A node's list has all its messages, whatever the menu shows.
function showList({view, chosen, time, flying}, onPick)
{
    const key = `${view.key} ${chosen}`;
    if (key !== list.key) {
        const isOwn = message => message.from === chosen || message.to === chosen;
        list.key = key;
        list.messages = chosen === null ? view.messages : messages.filter(isOwn);
        list.note = chosen !== null ? describeNode(chosen) :
            `${counted(view.messages.length, 'message')} in all${describeLosses(view.messages)}. ` +
            'Click a node to list its own.';
        list.time = null;
    }
    const node = nodes[chosen];
    const {status, side} = node ? standing(node, time) : {};
    byId('subject').textContent = !node ? `Under way: ${flying.length.toLocaleString('en')}` :
        `Node ${node.id} on ${node.host}: ${status === 'out' ? 'no member' : status}` +
        (side === null ? '' : ', cut off');
    byId('deselect').hidden = !node;
    byId('note').textContent = list.note;
    byId('list').onclick = event =>
        onPick(list.messages[event.target.closest('tr').dataset.place]);
    if (time !== list.time) {
        list.time = time;
        const next = list.messages.findIndex(message => message.sent >= time);
        const top = (next < 0 ? list.messages.length : next) * ROW_HEIGHT;
        const scroller = byId('scroller');
        fillRows();
        // Only the list scrolls: the page, and so the picture, stay where they are.
        if (top < scroller.scrollTop || top > scroller.scrollTop + scroller.clientHeight * 0.7) {
            scroller.scrollTop = top - scroller.clientHeight / 4;
            fillRows();
        }
    }
}
