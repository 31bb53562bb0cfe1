-- A scheduler for scheduler.custom. In each slot it takes the links in random order, and
-- keeps each one that leaves all of the slot's links within their targets.
return function(problem)
  local links, gain = problem.links, problem.gain
  local slots, left, own, result = {}, {}, {}, {}
  for slot = 1, problem.slots do slots[slot] = {} end

  -- A sender is a link in a slot, with the interference that it can still bear.
  local function join(senders, l, power, target)
    local room = target - links[l].floor_w
    for _, s in ipairs(senders) do
      room = room - s.power * gain(s.link, l)
      s.room = s.room - power * gain(l, s.link)
    end
    senders[#senders + 1] = { link = l, power = power, room = room }
  end

  local function fits(senders, l)
    local link = links[l]
    local room = link.target_w - link.floor_w
    for _, s in ipairs(senders) do
      local other = links[s.link]
      room = room - s.power * gain(s.link, l)
      if room < 0 or link.power_w * gain(l, s.link) > s.room
        or other.from == link.from or other.from == link.to or other.to == link.from or other.to == link.to then
        return false
      end
    end
    return room >= 0
  end

  for _, x in ipairs(problem.fixed) do join(slots[x.slot], x.link, x.power_w, x.target_w) end
  for l, link in ipairs(links) do
    if link.demand > 0 then own[#own + 1], left[l] = l, link.demand end
  end
  for slot, senders in ipairs(slots) do
    for _, l in ipairs(problem.random:shuffled(own)) do
      if left[l] > 0 and fits(senders, l) then
        join(senders, l, links[l].power_w, links[l].target_w)
        left[l] = left[l] - 1
        result[#result + 1] = { link = l, slot = slot, target_w = links[l].target_w }
      end
    end
  end
  return result
end
