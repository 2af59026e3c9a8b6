; The rules of seating.jertl. The fields of a fact stand in the order that they have there.
(defrule open
  ?s <- (search "open" ?)
  (likes ?g ? ?)
  =>
  (retract ?s)
  (assert (trial 1 0 1 ?g) (chair 1 ?g 1) (search "grow" 1)))

(defrule grow
  ?s <- (search "grow" ?n)
  (trial ?t ? ?length ?a)
  (likes ?a ?sex ?hobby)
  (likes ?b ~?sex ?hobby)
  (not (chair ?t ?b ?))
  (not (offered ?t ?b ?hobby))
  =>
  (retract ?s)
  (assert (offered ?t ?b ?hobby) (trial (+ ?n 1) ?t (+ ?length 1) ?b) (chair (+ ?n 1) ?b (+ ?length 1))
          (search "inherit" (+ ?n 1))))

(defrule inherit
  (declare (salience 2))
  (search "inherit" ?t)
  (trial ?t ?parent ? ?)
  (chair ?parent ?g ?place)
  (not (chair ?t ?g ?))
  =>
  (assert (chair ?t ?g ?place)))

(defrule complete
  (declare (salience 1))
  ?s <- (search "inherit" ?t)
  (trial ?t ? ?n ?)
  (party ?n)
  =>
  (retract ?s)
  (assert (search "announce" ?t)))

(defrule incomplete
  ?s <- (search "inherit" ?t)
  =>
  (retract ?s)
  (assert (search "grow" ?t)))

(defrule announce
  (search "announce" ?t)
  (chair ?t ?g ?place)
  =>
  (assert (card ?place ?g)))
