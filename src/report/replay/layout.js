'use strict';
// Where the nodes stand: on a ring, or in nested groups. Those that matter get the room.
/* global data, nodes, groupsAt */
/* exported NODE_HEIGHT, widthOf, layOut */

const NODE_HEIGHT = 22;
const PADDING = 9;
const GAP = 12;
const RING_RADIUS = 300;
const MOST_SHOWN_WHOLE = 64; // A larger overlay makes way for the nodes in play.
const SHARE_IN_PLAY = 0.75; // Of a ring.

const widthOf = text => Math.max(NODE_HEIGHT, 7.5 * text.length + 9);
const indexOf = new Map(nodes.map((node, index) => [node.id, index]));

function layOutRing(large)
{
    const weight =
        Math.max(1, SHARE_IN_PLAY / (1 - SHARE_IN_PLAY) * (nodes.length - large.size) / large.size);
    const total = nodes.length + (weight - 1) * large.size;
    const seats = new Map();
    let before = 0;
    nodes.forEach((node, index) => {
        const share = large.has(index) ? weight : 1;
        const angle = 2 * Math.PI * (before + share / 2 - 0.5) / total;
        seats.set(index, {
            x: RING_RADIUS * (1 + Math.sin(angle)), y: RING_RADIUS * (1 - Math.cos(angle)), angle,
        });
        before += share;
    });
    const size = 2 * RING_RADIUS;
    return {seats, boxes: [], width: size, height: size, isRing: true, until: Infinity};
}

// "+7" stands for so many nodes that are not drawn. So does any group without a node to keep.
function parseGroups(text, kept)
{
    const open = [{children: [], hidden: 0}];
    const close = group => {
        if (group.hidden > 0 && group.children.length > 0) {
            group.children.push({label: `+${group.hidden.toLocaleString('en')}`});
        }
        return group;
    };
    for (const token of text.match(/[[\]]|\+?\d+/g) || []) {
        const group = open[open.length - 1];
        if (token === '[') {
            open.push({children: [], hidden: 0});
        } else if (token === ']') {
            const parent = open[open.length - 2];
            open.pop();
            if (group.children.length > 0) {
                parent.children.push(close(group));
            } else {
                parent.hidden += group.hidden;
            }
        } else if (kept.has(indexOf.get(token))) {
            group.children.push({label: token, node: indexOf.get(token)});
        } else {
            group.hidden += token[0] === '+' ? Number(token) : 1;
        }
    }
    return close(open[0]);
}

// Children run left to right, and wrap like words.
function measure(group, room)
{
    if (!group.children) {
        return Object.assign(group, {width: widthOf(group.label), height: NODE_HEIGHT, stage: -1});
    }
    Object.assign(group, {width: 0, height: 0, stage: 0});
    let [left, top] = [PADDING, PADDING];
    for (const child of group.children) {
        measure(child, room - 2 * PADDING);
        if (left > PADDING && left + child.width + PADDING > room) {
            [left, top] = [PADDING, group.height - PADDING + GAP];
        }
        Object.assign(child, {left, top});
        left += child.width + GAP;
        group.width = Math.max(group.width, child.left + child.width + PADDING);
        group.height = Math.max(group.height, top + child.height + PADDING);
        group.stage = Math.max(group.stage, child.stage + 1);
    }
    return group;
}

function place(layout, group, left, top)
{
    for (const child of group.children) {
        const [x, y] = [left + child.left, top + child.top];
        if (child.node === undefined) {
            layout.boxes.push({...child, x, y});
        } else {
            layout.seats.set(child.node, {x: x + child.width / 2, y: y + child.height / 2});
        }
        if (child.children) {
            place(layout, child, x, y);
        }
    }
}

// The width at which a view's trees fill the picture best. It holds for the whole view, so that
// the groups keep their places as the tree changes.
function findFrame(view, kept, aspect)
{
    const count = view.instants.length;
    const texts = new Set([0, 0.25, 0.5, 0.75, 1].map(
        share => groupsAt(view.instants[Math.round(share * (count - 1))]).text));
    const trees = [...texts].map(text => parseGroups(text, kept));
    let best = null;
    for (let room = 300; room < 40000; room *= 1.15) {
        const sizes = trees.map(tree => measure(tree, room));
        const width = Math.max(300, ...sizes.map(size => size.width));
        const height = Math.max(...sizes.map(size => size.height)) + 2 * (NODE_HEIGHT + GAP);
        const need = Math.max(width / aspect, height);
        best = best && best.need <= need ? best : {room, width, height, need};
        if (width / aspect > height) {
            break;
        }
    }
    return best;
}

// Those that are in no group, but take part while these groups last, wait underneath.
function listVisitors(view, groups, chosen)
{
    const visitors = new Set(view.operation ? view.nodes : []);
    for (const message of view.operation ? [] : view.messages) {
        if (message.sent < groups.until && view.instants[message.end] >= groups.from) {
            visitors.add(message.from).add(message.to);
        }
    }
    view.events.filter(event => event.time >= groups.from && event.time < groups.until)
        .forEach(event => visitors.add(event.node));
    return chosen === null ? visitors : visitors.add(chosen);
}

function layOutGroups(view, time, kept, chosen, aspect)
{
    if (!view.frame || view.frame.aspect !== aspect) {
        view.frame = {...findFrame(view, kept, aspect), aspect};
    }
    const groups = groupsAt(time);
    const tree = measure(parseGroups(groups.text, kept), view.frame.room);
    const layout = {...groups, seats: new Map(), boxes: []};
    place(layout, tree, 0, 0);
    const visitors = [...listVisitors(view, groups, chosen)].filter(node => !layout.seats.has(node))
        .map(node => ({label: nodes[node].id, node}));
    layout.width = Math.max(view.frame.width, tree.width);
    const top = Math.max(view.frame.height - 2 * (NODE_HEIGHT + GAP), tree.height) + GAP;
    const waiting = measure({children: visitors}, layout.width);
    place(layout, waiting, 0, top);
    layout.height = Math.max(view.frame.height, top + waiting.height);
    return layout;
}

// The layout holds from its `from` until its `until`. Its `large` nodes are drawn with their ids.
function layOut(view, time, chosen, aspect)
{
    const everyone = new Set(nodes.keys());
    const large = nodes.length <= MOST_SHOWN_WHOLE || view.nodes.size === 0 ? everyone : view.nodes;
    if (data.groups.length === 0) {
        return {...layOutRing(large), from: -Infinity, large};
    }
    const kept = view.operation ? new Set(large).add(chosen) : everyone;
    kept.delete(null);
    return {...layOutGroups(view, time, kept, chosen, aspect), large: kept};
}
