; The rules of waltz.jertl. The fields of a fact stand in the order that they have there.
(deftemplate spoke (slot at) (slot to) (slot x) (slot y) (slot free (default TRUE)))
(deffunction shape (?turn) (if (> ?turn 0) then "arrow" else (if (= ?turn 0) then "tee" else "fork")))

(defrule halve
  (phase 1)
  ?l <- (line ?p ?q ?x ?y)
  =>
  (retract ?l)
  (assert (spoke (at ?p) (to ?q) (x ?x) (y ?y)) (spoke (at ?q) (to ?p) (x (- 0 ?x)) (y (- 0 ?y)))))

(defrule three-lines
  (phase 2)
  ?e <- (spoke (at ?p) (to ?a) (x ?ax) (y ?ay) (free TRUE))
  ?f <- (spoke (at ?p) (to ?b) (x ?bx) (y ?by&:(> (* ?ax ?by) (* ?ay ?bx))) (free TRUE))
  ?g <- (spoke (at ?p) (to ?c) (x ?cx) (y ?cy&:(> (* ?bx ?cy) (* ?by ?cx))) (free TRUE))
  =>
  (modify ?e (free FALSE)) (modify ?f (free FALSE)) (modify ?g (free FALSE))
  (assert (junction ?p (shape (- (* ?ax ?cy) (* ?ay ?cx))) ?a ?b ?c)))

(defrule two-lines
  (phase 3)
  ?e <- (spoke (at ?p) (to ?a) (x ?ax) (y ?ay) (free TRUE))
  ?f <- (spoke (at ?p) (to ?b) (x ?bx) (y ?by&:(> (* ?ax ?by) (* ?ay ?bx))) (free TRUE))
  =>
  (modify ?e (free FALSE)) (modify ?f (free FALSE))
  (assert (junction ?p "ell" ?a ?b -1)))

(defrule offer
  (phase 4)
  (junction ?p ?shape ?a ?b ?c)
  (reading ?shape ?way ?la ?lb ?lc)
  =>
  (assert (option ?p ?way ?a ?la) (option ?p ?way ?b ?lb) (option ?p ?way ?c ?lc)))

(defrule off-the-outline
  (phase 5)
  (outline ?p ?q)
  (option ?p ?way ?q ~"away")
  =>
  (assert (refuted ?p ?way)))

(defrule unsupported
  (phase 5)
  (option ?p ?way ?q ?near)
  (agrees ?near ?far)
  (not (option ?q ? ?p ?far))
  =>
  (assert (refuted ?p ?way)))

(defrule withdraw
  (declare (salience 1))
  (refuted ?p ?way)
  ?o <- (option ?p ?way ? ?)
  =>
  (retract ?o))

(defrule advance
  (declare (salience -1))
  ?now <- (phase ?n&:(< ?n 5))
  =>
  (retract ?now)
  (assert (phase (+ ?n 1))))
