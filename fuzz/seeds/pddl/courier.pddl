; An electric van delivers parcels. Driving drains its battery, the more so the heavier its load.
(define (domain courier)
  (:requirements :typing :numeric-fluents)
  (:types place parcel)
  (:predicates (van-at ?p - place) (lies ?x - parcel ?p - place) (aboard ?x - parcel)
               (charger ?p - place))
  (:functions (battery) (load) (payload) (weight ?x - parcel) (distance ?a ?b - place) (driven))

  ; Where there is no road, the distance is undefined.
  (:action drive
    :parameters (?a ?b - place)
    :precondition (and (van-at ?a) (>= (battery) (+ (distance ?a ?b) (/ (load) 10))))
    :effect (and (not (van-at ?a)) (van-at ?b)
                 (decrease (battery) (+ (distance ?a ?b) (/ (load) 10)))
                 (increase (driven) (distance ?a ?b))))

  (:action charge
    :parameters (?p - place)
    :precondition (and (van-at ?p) (charger ?p) (<= (battery) 15))
    :effect (increase (battery) 5))

  (:action pick-up
    :parameters (?x - parcel ?p - place)
    :precondition (and (van-at ?p) (lies ?x ?p) (<= (+ (load) (weight ?x)) (payload)))
    :effect (and (not (lies ?x ?p)) (aboard ?x) (increase (load) (weight ?x))))

  (:action deliver
    :parameters (?x - parcel ?p - place)
    :precondition (and (van-at ?p) (aboard ?x))
    :effect (and (not (aboard ?x)) (lies ?x ?p) (decrease (load) (weight ?x)))))
; Two parcels that are too heavy to go together. The medicine is urgent.
(define (problem morning)
  (:domain courier)
  (:objects depot clinic school - place medicine books - parcel)
  (:init (van-at depot) (charger depot) (lies medicine depot) (lies books depot)
         (= (battery) 10) (= (load) 0) (= (payload) 20) (= (driven) 0)
         (= (weight medicine) 5) (= (weight books) 20)
         (= (distance depot clinic) 4) (= (distance clinic depot) 4)
         (= (distance depot school) 6.5) (= (distance school depot) 6.5)
         (= (distance clinic school) 2) (= (distance school clinic) 2))
  (:goal (and (lies medicine clinic) (lies books school)))
  (:constraints (and (within 4 (lies medicine clinic))
                     (always (>= (battery) 1))))
  (:metric minimize (driven)))
